package dev.hasten.server.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.schemas.Json;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Values that a status record must have. Parsing takes most of the time of a scan, so a record is first searched for
 * the values as plain text, and only parsed if they all occur.
 */
public final class StatusFilter {
    public static final StatusFilter NONE = new StatusFilter(List.of());

    private final List<Wanted> wanted;

    /** A field and its value. {@code text} is the pair as JSON has it, with one character for each byte of UTF-8. */
    private record Wanted(List<String> path, @Nullable String value, String text) {}

    private StatusFilter(List<Wanted> wanted) {
        this.wanted = wanted;
    }

    /** This filter with one more field to match. A null value means that the field must be missing. */
    public StatusFilter with(List<String> path, @Nullable String value) {
        String text = value == null ? "" : Json.text(path.get(path.size() - 1)) + ":" + Json.text(value);
        Wanted more = new Wanted(path, value, new String(text.getBytes(UTF_8), StandardCharsets.ISO_8859_1));
        return new StatusFilter(Stream.concat(wanted.stream(), Stream.of(more)).toList());
    }

    /** The quick test on the text. A record that fails it cannot pass {@link #passes}. */
    boolean mayPass(byte[] record) {
        String text = wanted.isEmpty() ? "" : new String(record, StandardCharsets.ISO_8859_1);
        return wanted.stream().allMatch(one -> text.contains(one.text));
    }

    boolean passes(JsonNode status) {
        return wanted.stream().allMatch(one -> {
            JsonNode field = status;
            for (String name : one.path) {
                field = field.path(name);
            }
            return Objects.equals(field.textValue(), one.value);
        });
    }
}
