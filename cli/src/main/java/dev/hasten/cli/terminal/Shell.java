package dev.hasten.cli.terminal;

import java.io.File;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes commands so that they can be pasted into a shell. */
public final class Shell {
    private static final boolean WINDOWS = File.separatorChar == '\\';
    private static final Pattern PLAIN = Pattern.compile(WINDOWS ? "[\\w./:\\\\-]+" : "[\\w./:=,+@-]+");

    private Shell() {}

    /**
     * A command of Hasten's. An argument that is a list stands for its elements. The launcher can say in the system
     * property {@code hasten.command} how it was called, such as {@code bin/hasten}.
     */
    public static String hasten(Object... arguments) {
        return words(List.of(System.getProperty("hasten.command", "hasten"), List.of(arguments)))
                .map(Shell::quoted)
                .collect(Collectors.joining(" "));
    }

    private static Stream<String> words(Object argument) {
        return argument instanceof List<?> list ? list.stream().flatMap(Shell::words) : Stream.of(argument.toString());
    }

    private static String quoted(String word) {
        if (PLAIN.matcher(word).matches()) {
            return word;
        }
        return WINDOWS ? '"' + word.replace("\"", "\"\"") + '"' : "'" + word.replace("'", "'\\''") + "'";
    }
}
