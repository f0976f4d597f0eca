package dev.hasten.server.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Rejection;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.eclipse.jetty.http.UriCompliance;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The controller's HTTP routes. It listens from the start, and answers 503 under {@code /v1} until it has an {@link
 * Api}.
 */
public final class HttpServer implements AutoCloseable {
    private static final String RETRY_SECONDS = "5";

    private final Javalin server;
    private volatile @Nullable Api api;

    private record Health(String status, @Nullable String reason) {}

    private record Problem(
            String error,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Rejection> rejected) {}

    /**
     * Starts listening; port 0 takes a free one. Without logins, the address must be on loopback.
     *
     * @param trouble why the controller is not ready, if it is not
     */
    public HttpServer(
            String host,
            int port,
            Access access,
            PrometheusMeterRegistry metrics,
            BooleanSupplier live,
            Supplier<Optional<String>> trouble) {
        if (access.isOpen() && !isLoopback(host)) {
            throw new IllegalArgumentException("HTTP on " + host + " needs a token.");
        }
        server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            // An order's name may hold any character, and no path here names a file.
            config.jetty.modifyHttpConfiguration(http -> http.setUriCompliance(UriCompliance.UNSAFE));
            Guard guard = new Guard(access);
            config.routes.before(guard::check);
            config.routes.get(
                    "/health/live",
                    request -> probe(request, live.getAsBoolean() ? null : "The controller has stopped."));
            config.routes.get(
                    "/health/ready", request -> probe(request, trouble.get().orElse(null)));
            config.routes.get(
                    "/metrics",
                    request -> request.contentType("text/plain; version=0.0.4; charset=utf-8")
                            .result(metrics.scrape()));
            TowerRoutes.add(config.routes, guard, this::api, trouble);
            config.routes.get(
                    "/openapi.json",
                    request -> request.contentType("application/json")
                            .result(requireNonNull(HttpServer.class.getResourceAsStream("openapi.json"))));
            config.routes.post("/v1/events", request -> api().events.post(request, false));
            config.routes.post("/v1/epcis", request -> api().events.post(request, true));
            config.routes.post("/v1/senders/{name}", request -> api().events.postFromSender(request));
            config.routes.get("/v1/orders", request -> answer(request, api().orders(request)));
            config.routes.get("/v1/orders/{id}", request -> answer(request, api().order(request)));
            config.routes.get("/v1/orders/{id}/decisions", request -> answer(request, api().decisions(request)));
            config.routes.get("/v1/results", request -> answer(request, api().results(request)));
            config.routes.get("/v1/models", request -> answer(request, api().models(request)));
            config.routes.get("/v1/rejected", request -> answer(request, api().rejected(request)));
            config.routes.exception(Refusal.class, HttpServer::refuse);
            config.routes.exception(Exception.class, (e, request) -> {
                LoggerFactory.getLogger(HttpServer.class).error("A request failed", e);
                refuse(new Refusal(500, "Hasten failed. Report this, with the controller's log."), request);
            });
            config.routes.exception(
                    ClusterException.class,
                    (e, request) -> refuse(new Refusal(503, String.valueOf(e.getMessage())), request));
            config.routes.exception(
                    KafkaException.class,
                    (e, request) -> refuse(new Refusal(503, "Kafka is away. Try again shortly."), request));
        });
        server.start(host, port);
    }

    /** Whether only this machine can reach an address. */
    public static boolean isLoopback(String host) {
        return host.matches("localhost|127(\\.\\d{1,3}){3}|::1");
    }

    /** Serves {@code /v1} from now on; null stops that. */
    public void serve(@Nullable Api ready) {
        api = ready;
    }

    private Api api() {
        Api ready = api;
        if (ready == null) {
            throw new Refusal(503, "The controller is starting or stopping. Try again shortly.");
        }
        return ready;
    }

    static void refuse(Refusal refusal, Context request) {
        if (refusal.status == 503) {
            request.header("Retry-After", RETRY_SECONDS);
        }
        answer(request.status(refusal.status), new Problem(String.valueOf(refusal.getMessage()), refusal.rejected));
    }

    private static void probe(Context request, @Nullable String trouble) {
        answer(request.status(trouble == null ? 200 : 503), new Health(trouble == null ? "up" : "down", trouble));
    }

    static void answer(Context request, Object body) {
        request.contentType("application/json")
                .header("X-Content-Type-Options", "nosniff")
                .result(Json.bytes(body));
    }

    /** The port that it listens on. */
    public int port() {
        return server.port();
    }

    @Override
    public void close() {
        server.stop();
    }
}
