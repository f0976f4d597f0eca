package dev.hasten.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.hasten.schemas.internal.AvroTrees;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * A client of a schema registry that speaks Confluent's REST protocol, and its framing: a zero byte, the schema's id in
 * four bytes, and the Avro. Answers are kept for good. An outage is waited out, however long it lasts.
 */
public final class SchemaRegistry implements AutoCloseable {
    private static final int HEADER = 5;
    private static final int MOST_REFERENCES = 200;

    /** The registry's codes for an unknown subject, version and schema. */
    private static final Set<Integer> UNKNOWN = Set.of(40401, 40402, 40403);

    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

    private final String address;
    private final @Nullable String login;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final Map<String, Optional<Schema>> schemas = new ConcurrentHashMap<>();
    private final Map<String, Integer> ids = new ConcurrentHashMap<>();
    private final Consumer<String> warnings;
    private volatile boolean closed;

    /** A client of the registry at a URL; {@code login} is USER:PASSWORD, if it needs one. */
    public SchemaRegistry(URI address, @Nullable String login, Consumer<String> warnings) {
        this.address = address.toString().replaceFirst("/+$", "");
        this.login = login;
        this.warnings = warnings;
    }

    static boolean isFramed(byte[] bytes) {
        return bytes.length >= HEADER && bytes[0] == 0;
    }

    /** A message in the framing, with its schema registered for a topic's values. */
    byte[] encode(String topic, Record message) {
        Schema schema = Avro.schema(message.getClass());
        int id = ids.computeIfAbsent(topic, same -> {
            JsonNode answer =
                    ask("/subjects/" + topic + "-value/versions", Json.bytes(Map.of("schema", schema.toString())));
            if (!answer.has("id")) {
                throw new IllegalStateException("The schema registry refuses the schema for " + topic + ": "
                        + answer.path("message").asText() + ". Check the subject's compatibility setting.");
            }
            return answer.get("id").asInt();
        });
        byte[] single = Avro.encode(message);
        int body = single.length - Avro.SINGLE_OBJECT_HEADER;
        return ByteBuffer.allocate(HEADER + body)
                .put((byte) 0)
                .putInt(id)
                .put(single, Avro.SINGLE_OBJECT_HEADER, body)
                .array();
    }

    /** The fields of a framed message, whatever schema it was written with. */
    JsonNode fields(byte[] framed) throws IOException {
        return fields(framed, null).orElseThrow();
    }

    /**
     * The fields of a record's key or value, if it names a schema: in a header, or else in its framing.
     *
     * @param id the header's value: a zero byte and the id, or a one and a GUID
     */
    public Optional<JsonNode> fields(byte[] bytes, byte @Nullable [] id) throws IOException {
        if (id == null && !isFramed(bytes)) {
            return Optional.empty();
        }
        String path = schemaPath(id != null ? id : bytes);
        int start = id != null ? 0 : HEADER;
        Optional<Schema> schema = schemas.get(path);
        if (schema == null) {
            schema = fetch(path);
            schemas.put(path, schema);
        }
        if (schema.isEmpty()) {
            return Optional.of(Json.parse(Arrays.copyOfRange(bytes, start, bytes.length)));
        }
        try {
            Object value = new GenericDatumReader<>(schema.get())
                    .read(null, DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null));
            return Optional.of(AvroTrees.toJson(value, schema.get()));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            throw new IOException("it does not fit the schema with the id " + idIn(path), e);
        }
    }

    private static String schemaPath(byte[] id) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(id);
        if (isFramed(id)) {
            return "/schemas/ids/" + bytes.getInt(1);
        }
        if (id.length > 2 * Long.BYTES && id[0] == 1) {
            return "/schemas/guids/" + new UUID(bytes.getLong(1), bytes.getLong(1 + Long.BYTES));
        }
        throw new IOException("its header holds no schema id");
    }

    private static String idIn(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** An Avro schema with all that it refers to; empty for a JSON schema, whose records are plain JSON. */
    private Optional<Schema> fetch(String path) throws IOException {
        JsonNode answer = ask(path, null);
        String type = answer.path("schemaType").asText("AVRO");
        if (!answer.has("schema") || !(type.equals("AVRO") || type.equals("JSON"))) {
            throw new IOException("the registry has no Avro schema with the id " + idIn(path));
        }
        try {
            return type.equals("JSON")
                    ? Optional.empty()
                    : Optional.of(parse(answer, new Schema.Parser(), new HashSet<>()));
        } catch (AvroRuntimeException | IllegalArgumentException e) {
            throw new IOException("the schema with the id " + idIn(path) + " cannot be read", e);
        }
    }

    /** A parser knows the types of all that it has parsed, so references go first. */
    private Schema parse(JsonNode answer, Schema.Parser parser, Set<String> seen) throws IOException {
        for (JsonNode reference : answer.path("references")) {
            String subject = reference.path("subject").asText();
            String path = "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20") + "/versions/"
                    + reference.path("version").asInt();
            if (seen.add(path)) {
                JsonNode other = seen.size() > MOST_REFERENCES ? reference : ask(path + "?deleted=true", null);
                if (!other.has("schema")) {
                    throw new IOException(
                            "the registry lacks the schema " + Spelling.quote(subject) + ", to which its own refers");
                }
                parse(other, parser, seen);
            }
        }
        return parser.parse(answer.path("schema").asText());
    }

    /**
     * Asks until the registry itself answers, with a result or a refusal. A proxy's 404 or a refused login says nothing
     * about the record, so those are waited out like an outage.
     */
    private JsonNode ask(String path, byte @Nullable [] post) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address + path))
                .timeout(TIMEOUT)
                .header("Accept", "application/vnd.schemaregistry.v1+json, application/json");
        if (post != null) {
            request.header("Content-Type", "application/vnd.schemaregistry.v1+json")
                    .POST(HttpRequest.BodyPublishers.ofByteArray(post));
        }
        if (login != null) {
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
        }
        for (int tries = 0; !closed; tries++) {
            String trouble;
            try {
                HttpResponse<byte[]> response = http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
                int status = response.statusCode();
                JsonNode body = status == 200 || status == 404 || status == 409 || status == 422
                        ? Json.parse(response.body())
                        : JsonNodeFactory.instance.objectNode();
                boolean refused = post == null
                        ? UNKNOWN.contains(body.path("error_code").asInt())
                        : status == 409 || status == 422;
                if (refused || (status == 200 && body.has(post == null ? "schema" : "id"))) {
                    return body;
                }
                trouble = "it answers " + status;
            } catch (IOException e) {
                trouble = e.getClass().getSimpleName();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                break;
            }
            if (tries % 12 == 0) {
                warnings.accept("Waiting for the schema registry at " + address + ": " + trouble + ".");
            }
            LockSupport.parkNanos(
                    Math.min(LONGEST_PAUSE.toNanos(), Duration.ofMillis(100).toNanos() << Math.min(tries, 10)));
        }
        throw new CancellationException();
    }

    /** Ends all waiting, with a {@link CancellationException}. */
    @Override
    public void close() {
        closed = true;
    }
}
