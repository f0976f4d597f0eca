package dev.hasten.controller.http;

import dev.hasten.schemas.Json;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Serves the health probes and the metrics. */
public final class HttpServer implements AutoCloseable {
    private final Javalin server;

    /** Starts listening; port 0 takes a free one. */
    public HttpServer(
            String host, int port, PrometheusMeterRegistry metrics, BooleanSupplier live, BooleanSupplier ready) {
        server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            config.routes.get("/health/live", context -> probe(context, live));
            config.routes.get("/health/ready", context -> probe(context, ready));
            config.routes.get(
                    "/metrics",
                    context -> context.contentType("text/plain; version=0.0.4; charset=utf-8")
                            .result(metrics.scrape()));
        });
        server.start(host, port);
    }

    private static void probe(Context context, BooleanSupplier check) {
        boolean up = check.getAsBoolean();
        context.status(up ? 200 : 503)
                .contentType("application/json")
                .result(Json.bytes(Map.of("status", up ? "up" : "down")));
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
