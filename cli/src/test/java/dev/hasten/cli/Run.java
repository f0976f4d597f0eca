package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.hasten.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One run of the command within the test's process. */
final class Run implements AutoCloseable {
    static final Path ROOT = Path.of(System.getProperty("project.root"));
    static final Path REFERENCE = ROOT.resolve("cli/src/test/resources/reference");
    static final Path MODELS = ROOT.resolve("examples/models");
    static final Path EVENTS = ROOT.resolve("examples/events.jsonl");
    static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final Stop stop = new Stop();
    private final CompletableFuture<Integer> status;

    private Run(Map<String, String> environment, Object... args) {
        List<String> words = Arrays.stream(args).map(Object::toString).toList();
        status = CompletableFuture.supplyAsync(
                () -> Hasten.run(words, environment, new Terminal(out, err, false), stop),
                task -> new Thread(task).start());
    }

    /** Runs a command to its end. */
    static Run of(Object... args) {
        return with(Map.of(), args);
    }

    static Run with(Map<String, String> environment, Object... args) {
        Run run = new Run(environment, args);
        run.status();
        return run;
    }

    /** Starts {@code hasten run}, and waits until it is ready. */
    static Run controller(Object... options) {
        return controllerWith(Map.of(), options);
    }

    static Run controllerWith(Map<String, String> variables, Object... options) {
        Map<String, String> environment = new HashMap<>(variables);
        environment.put("HASTEN_PORT", "0");
        Run run = new Run(
                environment,
                Stream.concat(Stream.of("run"), Arrays.stream(options)).toArray());
        await().atMost(PATIENCE).until(() -> run.status.isDone() || run.err().contains("Models "));
        assertThat(run.err()).contains("is ready");
        return run;
    }

    /** A folder of the public data, or else the test is skipped. */
    static Path data(String name) {
        Path folder = Path.of(System.getProperty("public.data"), name);
        assumeTrue(Files.isDirectory(folder), "Skipped: the public data set " + name + " is not in -Dpublic.data.");
        return folder;
    }

    /** The log of Cargo 2000's first shipments, for tests that would take many minutes over all of them. */
    static Path firstAirShipments(int count, Path folder) throws IOException {
        List<String> lines = Files.readAllLines(data("cargo2000").resolve("events.csv"));
        Function<String, String> orderOf = line -> line.split(",")[2];
        Set<String> first =
                lines.stream().skip(1).map(orderOf).distinct().limit(count).collect(Collectors.toSet());
        Stream<String> rows = lines.stream().filter(line -> first.contains(orderOf.apply(line)));
        return Files.write(
                folder.resolve("air.csv"),
                Stream.concat(lines.stream().limit(1), rows).toList());
    }

    static JsonNode parse(String json) {
        try {
            return new ObjectMapper().readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int status() {
        return status.orTimeout(5, TimeUnit.MINUTES).join();
    }

    String out() {
        return out.toString(UTF_8);
    }

    String err() {
        return err.toString(UTF_8);
    }

    /** The lines of a run that succeeded. */
    List<JsonNode> json() {
        assertThat(status()).as(err()).isZero();
        return out().lines().map(Run::parse).toList();
    }

    /** Asks a controller's HTTP server. */
    HttpResponse<String> get(String path, String... headers) throws IOException, InterruptedException {
        return ask(HttpRequest.newBuilder(address().resolve(path)), headers);
    }

    HttpResponse<String> post(String path, String body, String... headers) throws IOException, InterruptedException {
        return ask(
                HttpRequest.newBuilder(address().resolve(path)).POST(HttpRequest.BodyPublishers.ofString(body)),
                headers);
    }

    /** Asks until the answer passes a test. */
    JsonNode getWhen(String path, Predicate<JsonNode> test) {
        return await().atMost(PATIENCE).until(() -> parse(get(path).body()), test);
    }

    /** Waits until the metrics have a line. */
    void waitForMetric(String line) {
        await().atMost(PATIENCE).until(() -> get("/metrics").body().contains(line));
    }

    URI address() {
        return URI.create(Pattern.compile("HTTP +(http://[^/]+)")
                .matcher(err())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }

    private static HttpResponse<String> ask(HttpRequest.Builder request, String... headers)
            throws IOException, InterruptedException {
        return HTTP.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void close() {
        stop.request();
        assertThat(status()).as(err()).isZero();
    }
}
