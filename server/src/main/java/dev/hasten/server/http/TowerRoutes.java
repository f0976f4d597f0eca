package dev.hasten.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.analysis.page.Page;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import dev.hasten.server.tower.OrderPage;
import dev.hasten.server.tower.StalePageException;
import dev.hasten.server.tower.Tower;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The control tower's page, and the routes under {@code /tower} that only it uses. */
final class TowerRoutes {
    private static final String CONTENT_SECURITY_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");
    private static final int LINES_PER_PAGE = 50;
    private static final int MOST_EVENTS = 500;
    private static final int MAX_BODY = 1 << 20;

    private final Supplier<Api> api;

    /** Who is logged in; null if the page must ask for a token. */
    private record WhoIsIn(Access.@Nullable Login login) {}

    /** How many events were sent, and for each order whose event was not sent, the reason. */
    private record SentCommand(int sent, Map<String, String> refused) {}

    /**
     * The state of the connection, which the page asks for every few seconds.
     *
     * @param trouble why the controller is not ready; empty if it is
     * @param backlog how many records it has yet to process, if it has fallen behind
     */
    private record Pulse(boolean kafka, String trouble, long backlog, boolean shadow) {}

    private TowerRoutes(Supplier<Api> api) {
        this.api = api;
    }

    static void add(
            RoutesConfig routes,
            Guard guard,
            Supplier<Api> api,
            Supplier<Optional<String>> trouble,
            LongSupplier backlog) {
        TowerRoutes page = new TowerRoutes(api);
        routes.get("/", request -> asset(request, "index.html"));
        routes.get("/assets/{name}", request -> asset(request, request.pathParam("name")));
        addQuestion(routes, Guard.ACCESS, request -> new WhoIsIn(guard.login(request)));
        addQuestion(routes, "/tower/pulse", request -> page.pulse(trouble, backlog));
        addQuestion(routes, "/tower/work", page::work);
        addQuestion(routes, "/tower/order", page::view);
        addQuestion(routes, "/tower/results", request -> page.tower().results(new Parameters(request).selection()));
        addQuestion(routes, "/tower/models", request -> page.tower().models());
        addQuestion(routes, "/tower/model", page::model);
        addQuestion(routes, "/tower/rejected", request -> page.tower().rejected(new Parameters(request).limit()));
        routes.post("/tower/events", page::report);
        routes.get("/tower/export", page::export);
        routes.post("/tower/many", page::reportMany);
        routes.post("/tower/what-if", page::whatIf);
        routes.exception(
                StalePageException.class,
                (e, request) -> HttpServer.refuse(new Refusal(409, String.valueOf(e.getMessage())), request));
        routes.exception(
                BadEventException.class,
                (e, request) -> HttpServer.refuse(new Refusal(400, String.valueOf(e.getMessage())), request));
    }

    /** Adds a route that answers with JSON, which the browser must not cache. */
    private static void addQuestion(RoutesConfig routes, String path, Function<Context, Object> answer) {
        routes.get(
                path, request -> HttpServer.answer(request.header("Cache-Control", "no-store"), answer.apply(request)));
    }

    private static @Nullable InputStream findAsset(String name) {
        if (!name.matches("[a-z.-]+\\.(html|js|css|svg)")) {
            return null;
        }
        return Stream.of("/dev/hasten/server/tower/", "/dev/hasten/analysis/page/", Page.CHART_LIBRARY)
                .map(folder -> TowerRoutes.class.getResourceAsStream(folder + name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static void asset(Context request, String name) {
        InputStream content = findAsset(name);
        if (content == null) {
            throw new Refusal(404, "The page has no such file.");
        }
        request.contentType(TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8")
                .header("Content-Security-Policy", CONTENT_SECURITY_POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "same-origin")
                .header("Cache-Control", "no-cache")
                .result(content);
    }

    private Tower tower() {
        return api.get().tower;
    }

    private Pulse pulse(Supplier<Optional<String>> trouble, LongSupplier backlog) {
        return new Pulse(tower().reachesKafka(), trouble.get().orElse(""), backlog.getAsLong(), tower().isInShadow());
    }

    private Object work(Context request) {
        Parameters query = new Parameters(request);
        return tower().work(query.workQuery(tower().now()), LINES_PER_PAGE * (query.page() - 1), LINES_PER_PAGE);
    }

    /** The byte order mark tells a spreadsheet that the text is UTF-8. */
    private void export(Context request) {
        Parameters query = new Parameters(request);
        Api.Sheet sheet = api.get().sheet;
        StringBuilder csv = new StringBuilder("\uFEFF");
        tower().export(
                        query.workQuery(tower().now()),
                        query.zone(),
                        row -> csv.append(sheet.row(row)).append("\r\n"));
        request.contentType("text/csv; charset=utf-8")
                .header("X-Content-Type-Options", "nosniff")
                .header("Cache-Control", "no-store")
                .result(csv.toString().getBytes(UTF_8));
    }

    private Object view(Context request) {
        Parameters query = new Parameters(request);
        return order(request).view(query.limit(), query.zone(), Instant.now());
    }

    private OrderPage order(Context request) {
        String name = new Parameters(request).text("id");
        return tower().order(name).orElseThrow(() -> Api.unknownOrder(name));
    }

    private Object model(Context request) {
        String policy = new Parameters(request).text("policy");
        return tower().model(policy)
                .orElseThrow(() -> new Refusal(
                        404, "There is no policy " + Spelling.quote(policy) + ". It may have been pruned."));
    }

    private static List<ObjectNode> eventsInBody(Context request) {
        try {
            JsonNode body = Json.parse(request.bodyInputStream().readNBytes(MAX_BODY));
            if (body.isArray()
                    && body.size() <= MOST_EVENTS
                    && body.valueStream().allMatch(JsonNode::isObject)) {
                return body.valueStream().map(ObjectNode.class::cast).toList();
            }
        } catch (IOException e) {
            throw new Refusal(400, "The body is not JSON: " + Json.complaint(e) + ".");
        }
        throw new Refusal(400, "Send a list of up to 500 events here. Logs go to /v1/events.");
    }

    private void report(Context request) {
        Guard.require(request, Access.Role.REPORT);
        OrderPage order = order(request);
        Batch batch = new Batch();
        eventsInBody(request).forEach(fields -> add(request, order, fields, batch));
        api.get().events.store(batch);
        HttpServer.answer(request.status(202), new SentCommand(batch.events().size(), Map.of()));
    }

    /** Sends events for many orders. An order that has changed meanwhile is left out, and the others go ahead. */
    private void reportMany(Context request) {
        Guard.require(request, Access.Role.REPORT);
        Batch batch = new Batch();
        Map<String, String> refused = new LinkedHashMap<>();
        for (ObjectNode fields : eventsInBody(request)) {
            String name = fields.path("order").asText();
            try {
                tower().order(name)
                        .ifPresentOrElse(
                                order -> add(request, order, fields, batch),
                                () -> refused.put(name, "It has expired."));
            } catch (BadEventException | StalePageException e) {
                refused.put(name, String.valueOf(e.getMessage()));
            }
        }
        api.get().events.store(batch);
        HttpServer.answer(request.status(202), new SentCommand(batch.events().size(), refused));
    }

    private static void add(Context request, OrderPage order, ObjectNode fields, Batch batch) {
        Event event = Guard.signed(request, order.event(fields, Instant.now()));
        byte[] bytes = Json.bytes(event);
        if (bytes.length > Event.MAX_BYTES) {
            throw new BadEventException(Rejection.Code.TOO_LARGE, "The event is over the limit of 64 KiB. Shorten it.");
        }
        batch.accept(event, new Origin("the control tower", bytes));
    }

    private void whatIf(Context request) {
        HttpServer.answer(
                request,
                order(request)
                        .whatIf(eventsInBody(request), Instant.now())
                        .orElseThrow(() -> new Refusal(
                                503, "This instance is still reading the order's state. Try again shortly.")));
    }
}
