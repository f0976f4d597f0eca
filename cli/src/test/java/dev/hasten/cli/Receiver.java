package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A web server on loopback that stands in for an operations system or a schema registry. */
final class Receiver implements AutoCloseable {
    final List<Request> requests = new CopyOnWriteArrayList<>();
    volatile Function<Request, Reply> answer = request -> new Reply(204, "", Map.of());

    private final HttpServer server;

    record Request(String path, Map<String, List<String>> headers, String body, Instant time) {}

    record Reply(int status, String body, Map<String, String> headers) {}

    Receiver() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::handle);
        server.start();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Request request = new Request(
                    exchange.getRequestURI().getPath(),
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                    Instant.now());
            Reply reply = answer.apply(request);
            requests.add(request);
            reply.headers().forEach(exchange.getResponseHeaders()::add);
            exchange.sendResponseHeaders(reply.status(), reply.body().isEmpty() ? -1 : 0);
            if (!reply.body().isEmpty()) {
                exchange.getResponseBody().write(reply.body().getBytes(UTF_8));
            }
        }
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** Waits for at least so many requests to a path. */
    List<Request> waitFor(String path, int count) {
        return await().atMost(Run.PATIENCE)
                .until(
                        () -> requests.stream()
                                .filter(request -> request.path().equals(path))
                                .toList(),
                        found -> found.size() >= count);
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
