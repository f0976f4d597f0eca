package dev.hasten.server.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Rejection;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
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
    private final Supplier<Optional<String>> trouble;
    private volatile @Nullable Api api;

    private record Health(String status, @Nullable String reason) {}

    private record Problem(
            String error,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Rejection> rejected) {}

    /**
     * Starts listening; port 0 takes a free one. Without logins, the address must be on loopback.
     *
     * @param trouble why the controller is not ready, if it is not
     * @param backlog how many records the controller has yet to process, if it has fallen behind
     */
    public HttpServer(
            String host,
            int port,
            Access access,
            PrometheusMeterRegistry metrics,
            BooleanSupplier live,
            Supplier<Optional<String>> trouble,
            LongSupplier backlog) {
        this.trouble = trouble;
        if (access.isOpen() && !isLoopback(host)) {
            throw new IllegalArgumentException("HTTP on " + host + " needs a token.");
        }
        server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            // An order's name in a path may hold any character. Allowing that is safe, as no path here names a file.
            config.jetty.modifyHttpConfiguration(http -> http.setUriCompliance(UriCompliance.UNSAFE));
            Guard guard = new Guard(access);
            config.routes.before(guard::check);
            addMonitoring(config.routes, metrics, live, trouble);
            TowerRoutes.add(config.routes, guard, this::api, trouble, backlog);
            addApi(config.routes);
            addErrorAnswers(config.routes);
        });
        server.start(host, port);
    }

    private static void addMonitoring(
            RoutesConfig routes,
            PrometheusMeterRegistry metrics,
            BooleanSupplier live,
            Supplier<Optional<String>> trouble) {
        routes.get(
                "/health/live", request -> probe(request, live.getAsBoolean() ? null : "The controller has stopped."));
        routes.get("/health/ready", request -> probe(request, trouble.get().orElse(null)));
        routes.get(
                "/metrics",
                request -> request.contentType("text/plain; version=0.0.4; charset=utf-8")
                        .result(metrics.scrape()));
    }

    private void addApi(RoutesConfig routes) {
        routes.get(
                "/openapi.json",
                request -> request.contentType("application/json")
                        .result(requireNonNull(HttpServer.class.getResourceAsStream("openapi.json"))));
        routes.post("/v1/events", request -> api().events.post(request, false));
        routes.post("/v1/epcis", request -> api().events.post(request, true));
        routes.post("/v1/senders/{name}", request -> api().events.postFromSender(request));
        routes.get("/v1/orders", request -> answer(request, api().orders(request)));
        routes.get("/v1/orders/{id}", request -> answer(request, api().order(request)));
        routes.get("/v1/orders/{id}/decisions", request -> answer(request, api().decisions(request)));
        routes.get("/v1/results", request -> answer(request, api().results(request)));
        routes.get("/v1/models", request -> answer(request, api().models(request)));
        routes.get("/v1/rejected", request -> answer(request, api().rejected(request)));
    }

    private static void addErrorAnswers(RoutesConfig routes) {
        routes.exception(Refusal.class, HttpServer::refuse);
        routes.exception(Exception.class, (e, request) -> {
            LoggerFactory.getLogger(HttpServer.class).error("A request failed", e);
            refuse(new Refusal(500, "Hasten failed. Report this, with the controller's log."), request);
        });
        routes.exception(
                ClusterException.class,
                (e, request) -> refuse(new Refusal(503, String.valueOf(e.getMessage())), request));
        routes.exception(
                KafkaException.class,
                (e, request) -> refuse(new Refusal(503, "Kafka is away. Try again shortly."), request));
    }

    /** Whether only this machine can reach an address. */
    public static boolean isLoopback(String host) {
        return host.matches("localhost|127(\\.\\d{1,3}){3}|::1");
    }

    /** Serves {@code /v1} from an API from now on. With null, those routes answer 503 again. */
    public void serve(@Nullable Api ready) {
        api = ready;
    }

    private Api api() {
        Api ready = api;
        if (ready == null) {
            throw new Refusal(
                    503, trouble.get().orElse("The controller is starting or stopping.") + " Try again shortly.");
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
