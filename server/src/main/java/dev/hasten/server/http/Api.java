package dev.hasten.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Spelling;
import dev.hasten.server.index.Index;
import dev.hasten.server.tower.Tower;
import io.javalin.http.Context;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the routes under {@code /v1} do, once the controller has reached Kafka. */
public final class Api {
    final EventRoutes events;
    final Tower tower;
    final Sheet sheet;

    private final Index index;
    private final PolicyTopic policies;

    /** Writes rows for a spreadsheet. */
    public interface Sheet {
        /** A line of CSV, without its line break. */
        String row(List<? extends @Nullable Object> cells);
    }

    public Api(EventRoutes events, Index index, PolicyTopic policies, Tower tower, Sheet sheet) {
        this.events = events;
        this.index = index;
        this.policies = policies;
        this.tower = tower;
        this.sheet = sheet;
    }

    Object orders(Context request) {
        Parameters query =
                new Parameters(request).allow("phase", "model", "standing", "label", "owner", "limit", "cursor");
        return index.statuses(query.cursor(), query.limit(), query.statusFilter());
    }

    Object results(Context request) {
        return index.resultBook()
                .results(new Parameters(request)
                        .allow("from", "to", "model", "label", "by")
                        .selection());
    }

    Object order(Context request) {
        String order = request.pathParam("id");
        return index.status(order).orElseThrow(() -> unknownOrder(order));
    }

    Object decisions(Context request) {
        Parameters query = new Parameters(request);
        String order = request.pathParam("id");
        Index.Slice page = index.decisions(order, query.cursor(), query.limit());
        if (page.items().isEmpty() && query.cursor() == null) {
            throw unknownOrder(order);
        }
        return page;
    }

    Object models(Context request) {
        Parameters query = new Parameters(request);
        String cursor = query.cursor();
        String from = cursor == null ? "" : new String(Base64.getUrlDecoder().decode(cursor), UTF_8);
        List<PolicyTopic.Activation> rest =
                List.copyOf(new TreeMap<>(policies.active()).tailMap(from).values());
        int limit = query.limit();
        List<JsonNode> items = rest.stream()
                .limit(limit)
                .map(active -> Json.tree(new TreeMap<>(Map.of("name", active.model(), "policy", active.policy()))))
                .toList();
        String next =
                rest.size() > limit ? Index.cursorOf(rest.get(limit).model().getBytes(UTF_8)) : null;
        return new Index.Slice(items, next);
    }

    Object rejected(Context request) {
        Parameters query = new Parameters(request);
        return index.rejections(query.cursor(), query.limit());
    }

    static Refusal unknownOrder(String order) {
        return new Refusal(
                404,
                "There is no order " + Spelling.quote(order)
                        + ". It may have expired, or not have been opened or reviewed yet.");
    }
}
