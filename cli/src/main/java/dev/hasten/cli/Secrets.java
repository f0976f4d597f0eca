package dev.hasten.cli;

import dev.hasten.ingest.BadFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Secrets come from the environment or from a file, never from an option, where other users could see them. */
final class Secrets {
    private Secrets() {}

    /** The value of a variable, or the content of the file that the same variable with {@code _FILE} names. */
    static @Nullable String named(String variable, Map<String, String> environment) {
        String file = environment.get(variable + "_FILE");
        String secret = file != null && !file.isBlank()
                ? inFile(Path.of(file))
                : environment.getOrDefault(variable, "").strip();
        return secret.isEmpty() ? null : secret;
    }

    static String inFile(Path file) {
        try {
            return Files.readString(file).replace("\uFEFF", "").strip();
        } catch (IOException e) {
            throw BadFileException.of(file, e);
        }
    }
}
