package dev.hasten.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The published schemas: Avro for messages, and JSON Schema for model files. */
public final class Schemas {
    /** What {@link #text} knows. */
    public static final List<String> NAMES = List.of("model", "event", "decision", "status");

    private Schemas() {}

    /** The text of one of {@link #NAMES}. */
    public static String text(String name) {
        return resource(name + (name.equals("model") ? ".schema.json" : ".avsc"))
                .orElseThrow(() -> new IllegalArgumentException(
                        "There is no schema `" + name + "`." + Spelling.suggest(name, NAMES)));
    }

    /** The Avro schemas that a message had before, one a line. A stored message names its own only by a fingerprint. */
    static Stream<String> earlier(String name) {
        return resource("earlier/" + name + ".jsonl").orElse("").lines();
    }

    private static Optional<String> resource(String file) {
        try (InputStream in = Schemas.class.getResourceAsStream(file)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
