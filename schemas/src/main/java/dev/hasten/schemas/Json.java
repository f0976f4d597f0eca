package dev.hasten.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;

/** The JSON form of every message. Unknown fields are ignored, so that older readers take newer messages. */
public final class Json {
    /** How deep JSON and YAML may nest. */
    public static final int MAX_DEPTH = 64;

    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                    .build())
            .addModule(new JavaTimeModule().addSerializer(Duration.class, new DurationWriter()))
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            // An id written as the number 1.10 must not become 1.1.
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private Json() {}

    private static final class DurationWriter extends JsonSerializer<Duration> {
        @Override
        public void serialize(Duration duration, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeString(Durations.format(duration));
        }
    }

    /** One line of UTF-8, without its line break. */
    public static byte[] bytes(Object message) {
        try {
            return MAPPER.writeValueAsBytes(message);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One line, without its line break. */
    public static String text(Object message) {
        return new String(bytes(message), UTF_8);
    }

    /** Reads a message that Hasten wrote. Events, which others write, go through {@link Events}. */
    public static <T> T read(byte[] json, Class<T> type) throws IOException {
        T message = MAPPER.readValue(json, type);
        if (message == null) {
            throw new IOException("it is null");
        }
        return message;
    }

    /** Reads a message from its fields. */
    public static <T> T read(JsonNode fields, Class<T> type) throws IOException {
        return MAPPER.treeToValue(fields, type);
    }

    /** A message's fields. */
    public static JsonNode tree(Object message) {
        return MAPPER.valueToTree(message);
    }

    /** Parses one JSON value. */
    public static JsonNode parse(byte[] json) throws IOException {
        try {
            return MAPPER.readTree(json);
        } catch (NumberFormatException e) {
            throw new IOException("a number is out of range", e);
        }
    }

    /** A parser for a document that is too large to hold. */
    public static JsonParser parser(InputStream in) throws IOException {
        return MAPPER.createParser(in);
    }

    /** The value at which such a parser stands. */
    public static JsonNode next(JsonParser parser) throws IOException {
        return MAPPER.reader()
                .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(parser);
    }

    /** A parser's complaint, without its advice to programmers. */
    public static String complaint(IOException e) {
        if (e instanceof StreamConstraintsException
                && String.valueOf(e.getMessage()).contains("nesting")) {
            return "it nests deeper than the limit of " + MAX_DEPTH;
        }
        String message =
                String.valueOf(e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage());
        return message.split(" \\(start marker| \\(for \\w+ starting|: enable `| \\(bound as|, from `Stream|\n", 2)[0];
    }
}
