package dev.hasten.ingest.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;

/** Finds out which character separates the cells of a text table. */
final class Separators {
    private static final int HEAD_CHARS = 1 << 16;

    private Separators() {}

    /** The separator under which one of the first lines scores highest as a header. The text stays unread. */
    static char of(BufferedReader text, int mostLines, ToLongFunction<List<String>> score) throws IOException {
        char[] head = new char[HEAD_CHARS];
        text.mark(HEAD_CHARS);
        List<String> lines = new String(head, 0, IOUtils.read(text, head))
                .lines()
                .filter(line -> !line.isBlank())
                .limit(mostLines)
                .toList();
        text.reset();
        return Stream.of(',', ';', '\t', '|')
                .max(Comparator.comparingLong(mark -> lines.stream()
                        .mapToLong(line -> score.applyAsLong(
                                List.of(line.replace("\"", "").split(Pattern.quote(mark.toString()), -1))))
                        .max()
                        .orElse(0)))
                .orElseThrow();
    }

    /** Cells as a line of text, with quotes where they need them. */
    static String join(List<String> cells, char separator) {
        StringJoiner line = new StringJoiner(String.valueOf(separator));
        for (String cell : cells) {
            boolean quoted = cell.indexOf(separator) >= 0 || cell.indexOf('"') >= 0 || cell.indexOf('\n') >= 0;
            line.add(quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
        }
        return line.toString();
    }
}
