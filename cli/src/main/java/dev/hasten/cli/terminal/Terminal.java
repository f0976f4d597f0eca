package dev.hasten.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.ingest.table.Spreadsheet;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Progress;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Standard output for results, and standard error for all else. Both are UTF-8 in any locale. */
public final class Terminal {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028\\u2029\\u202A-\\u202E\\u2066-\\u2069]");

    private final OutputStream out;
    private final PrintStream err;
    private final boolean interactive;

    /** Nobody reads the output any more, as after {@code | head}. */
    public static final class Closed extends UncheckedIOException {
        Closed(IOException cause) {
            super(cause);
        }
    }

    /** A terminal that shows progress bars only if it is {@code interactive}. */
    public Terminal(OutputStream out, OutputStream err, boolean interactive) {
        this.out = new BufferedOutputStream(out, 1 << 16);
        this.err = new PrintStream(err, true, UTF_8);
        this.interactive = interactive;
    }

    /** Users' text with its control characters spelt out, so that it cannot move the cursor or forge a line. */
    static String inert(String text) {
        return CONTROL.matcher(text)
                .replaceAll(
                        found -> String.format("\\\\u%04x", (int) found.group().charAt(0)));
    }

    /** Prints a line for people. */
    public void line(String text) {
        write(inert(text).getBytes(UTF_8));
    }

    /** Prints a row of CSV. */
    public void row(List<? extends @Nullable Object> cells) {
        line(Spreadsheet.row(cells));
    }

    /** Prints a message as a line of JSON. */
    public void json(Object message) {
        write(Json.bytes(message));
    }

    /** Prints a message as JSON, or else in words. */
    public void print(Object message, boolean json, Supplier<String> words) {
        if (json) {
            json(message);
        } else {
            line(words.get());
        }
    }

    /** Prints a line on standard error. */
    public void note(String text) {
        err.println(inert(text));
    }

    /** Ends a command's output with what the user may do next, and the commands for that, on standard error. */
    public void next(String step, String... commands) {
        flush();
        note("");
        note("Next, " + step + (commands.length == 0 ? "." : ":"));
        Arrays.stream(commands).forEach(command -> note("  " + command));
    }

    /** Prints a warning on standard error. */
    public void warn(String text) {
        note("Warning: " + text);
    }

    /** Bars for one computation. */
    public ProgressBars progress() {
        return new ProgressBars(interactive ? err : null);
    }

    /** What shows a computation's progress where there are no bars. */
    public Progress progressLines() {
        return interactive ? Progress.NONE : new ProgressLines(this::note, System::nanoTime);
    }

    public PrintWriter outWriter() {
        return new PrintWriter(out, true, UTF_8);
    }

    public PrintWriter errWriter() {
        return new PrintWriter(err, true, UTF_8);
    }

    /** Sends on what was printed. */
    public void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Flushes and ignores any failure, since another failure is about to be reported. */
    public void flushQuietly() {
        outWriter().flush();
    }

    private void write(byte[] line) {
        try {
            out.write(line);
            out.write('\n');
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static UncheckedIOException failure(IOException e) {
        boolean closed = String.valueOf(e.getMessage()).contains("pipe");
        return closed ? new Closed(e) : new UncheckedIOException("The output cannot be written: " + e.getMessage(), e);
    }
}
