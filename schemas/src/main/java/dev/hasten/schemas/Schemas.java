package dev.hasten.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The published schemas: Avro for messages, and JSON Schema for model files. */
public final class Schemas {
    /** What {@link #text} knows. */
    public static final List<String> NAMES = List.of("model", "event", "decision", "status");

    private Schemas() {}

    /** The text of one of {@link #NAMES}. */
    public static String text(String name) {
        String file = name + (name.equals("model") ? ".schema.json" : ".avsc");
        try (InputStream in = Schemas.class.getResourceAsStream(file)) {
            if (in == null) {
                throw new IllegalArgumentException(
                        "There is no schema `" + name + "`." + Spelling.suggest(name, NAMES));
            }
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
