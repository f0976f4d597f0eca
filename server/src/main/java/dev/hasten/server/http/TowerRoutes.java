package dev.hasten.server.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.analysis.page.Page;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Spelling;
import dev.hasten.server.index.WorkList;
import dev.hasten.server.tower.OrderPage;
import dev.hasten.server.tower.Tower;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The control tower's page, and the routes under {@code /tower} that only it uses. */
final class TowerRoutes {
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");
    private static final int LINES = 50;
    private static final int MOST_EVENTS = 8;

    private final Supplier<Api> api;

    private TowerRoutes(Supplier<Api> api) {
        this.api = api;
    }

    static void add(RoutesConfig routes, Guard guard, Supplier<Api> api, Supplier<Optional<String>> trouble) {
        TowerRoutes page = new TowerRoutes(api);
        routes.get("/", request -> asset(request, "index.html"));
        routes.get("/assets/{name}", request -> asset(request, request.pathParam("name")));
        routes.get(Guard.ACCESS, request -> HttpServer.answer(request, Map.of("granted", guard.admits(request))));
        Map<String, Function<Context, Object>> questions = Map.of(
                "pulse",
                        request -> Map.of(
                                "kafka",
                                page.tower().reachesKafka(),
                                "trouble",
                                trouble.get().orElse("")),
                "work", page::work,
                "order", request -> page.order(request).view(Api.limit(request)),
                "models", request -> page.tower().models(),
                "model", page::model,
                "rejected", request -> page.tower().rejected(Api.limit(request)));
        questions.forEach((name, question) -> routes.get(
                "/tower/" + name,
                request -> HttpServer.answer(request.header("Cache-Control", "no-store"), question.apply(request))));
        routes.post("/tower/events", page::report);
        routes.post("/tower/what-if", page::whatIf);
        routes.exception(
                BadEventException.class,
                (e, request) -> HttpServer.refuse(new Refusal(400, String.valueOf(e.getMessage())), request));
    }

    private static void asset(Context request, String name) {
        InputStream content = !name.matches("[a-z.-]+\\.(html|js|css|svg)")
                ? null
                : Stream.of("/dev/hasten/server/tower/", "/dev/hasten/analysis/page/", Page.CHART_LIBRARY)
                        .map(folder -> TowerRoutes.class.getResourceAsStream(folder + name))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
        if (content == null) {
            throw new Refusal(404, "The page has no such file.");
        }
        request.contentType(TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8")
                .header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "same-origin")
                .header("Cache-Control", "no-cache")
                .result(content);
    }

    private Tower tower() {
        return api.get().tower;
    }

    private static String text(Context request, String name) {
        return requireNonNullElse(request.queryParam(name), "");
    }

    private Object work(Context request) {
        Map<WorkList.Filter, String> filters = new EnumMap<>(WorkList.Filter.class);
        Stream.of(WorkList.Filter.values()).forEach(filter -> filters.put(filter, text(request, filter.toString())));
        filters.values().removeIf(String::isEmpty);
        String page = text(request, "page");
        if (!page.matches("|[1-9]\\d{0,5}")) {
            throw new Refusal(400, "`page` must be a whole number from 1 up.");
        }
        return tower().work(
                        text(request, "search").strip(),
                        filters,
                        page.isEmpty() ? 0 : LINES * (Integer.parseInt(page) - 1),
                        LINES);
    }

    private OrderPage order(Context request) {
        return tower().order(text(request, "id")).orElseThrow(() -> Api.unknown(text(request, "id")));
    }

    private Object model(Context request) {
        String policy = text(request, "policy");
        return tower().model(policy)
                .orElseThrow(() -> new Refusal(
                        404, "There is no policy " + Spelling.quote(policy) + ". It may have been pruned."));
    }

    private static List<ObjectNode> said(Context request) {
        try {
            JsonNode body = Json.parse(request.bodyInputStream().readNBytes(Event.MAX_BYTES));
            if (body.isArray()
                    && body.size() <= MOST_EVENTS
                    && body.valueStream().allMatch(JsonNode::isObject)) {
                return body.valueStream().map(ObjectNode.class::cast).toList();
            }
        } catch (IOException e) {
            throw new Refusal(400, "The body is not JSON: " + Json.complaint(e) + ".");
        }
        throw new Refusal(400, "Send a list of a few events here. Logs go to /v1/events.");
    }

    private void report(Context request) {
        OrderPage order = order(request);
        Batch batch = new Batch();
        said(request).stream()
                .map(fields -> order.event(fields, Instant.now()))
                .forEach(event -> batch.accept(event, new Origin("the control tower", Json.bytes(event))));
        api.get().store(batch, request);
    }

    private void whatIf(Context request) {
        HttpServer.answer(
                request,
                order(request)
                        .whatIf(said(request), Instant.now())
                        .orElseThrow(() -> new Refusal(
                                503, "This instance is still reading the order's state. Try again shortly.")));
    }
}
