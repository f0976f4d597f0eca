package dev.hasten.server.http;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.results.ResultBook;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Standing;
import dev.hasten.schemas.Times;
import dev.hasten.server.index.StatusFilter;
import dev.hasten.server.index.WorkQuery;
import io.javalin.http.Context;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads a request's query, and refuses what it cannot use. */
final class Parameters {
    private static final int MAX_LIMIT = 1000;

    private final Context request;

    Parameters(Context request) {
        this.request = request;
    }

    /** Refuses any parameter but these. */
    Parameters allow(String... names) {
        request.queryParamMap().keySet().forEach(name -> oneOf(name, names, "a parameter here"));
        return this;
    }

    private static <T> T oneOf(String word, T[] known, String what) {
        List<String> words = Arrays.stream(known).map(Object::toString).toList();
        if (!words.contains(word)) {
            throw new Refusal(400, Spelling.quote(word) + " is not " + what + "." + Spelling.suggest(word, words));
        }
        return known[words.indexOf(word)];
    }

    String text(String name) {
        return requireNonNullElse(request.queryParam(name), "");
    }

    private List<String> texts(String name) {
        return request.queryParams(name).stream()
                .filter(text -> !text.isEmpty())
                .toList();
    }

    private <T> T choice(String name, T[] known, T otherwise) {
        return text(name).isEmpty() ? otherwise : oneOf(text(name), known, "a " + name);
    }

    int limit() {
        String text = requireNonNullElse(request.queryParam("limit"), "100");
        if (!text.matches("[1-9]\\d{0,3}") || Integer.parseInt(text) > MAX_LIMIT) {
            throw new Refusal(400, "`limit` must be a whole number from 1 to 1000.");
        }
        return Integer.parseInt(text);
    }

    @Nullable
    String cursor() {
        String text = request.queryParam("cursor");
        if (text != null && (!text.matches("[\\w-]*+") || text.length() % 4 == 1)) {
            throw new Refusal(400, "`cursor` must be the `next` of an earlier page.");
        }
        return text;
    }

    /** The number of the page that is asked for, counted from 1. */
    int page() {
        if (!text("page").matches("|[1-9]\\d{0,5}")) {
            throw new Refusal(400, "`page` must be a whole number from 1 up.");
        }
        return text("page").isEmpty() ? 1 : Integer.parseInt(text("page"));
    }

    /** The browser's zone, or UTC if we do not know that. */
    ZoneId zone() {
        try {
            return ZoneId.of(text("zone"));
        } catch (DateTimeException e) {
            return ZoneId.of("UTC");
        }
    }

    private Map<String, String> labels() {
        Map<String, String> labels = new TreeMap<>();
        for (String label : texts("label")) {
            String[] parts = label.split("=", 2);
            if (parts.length < 2 || labels.put(parts[0], parts[1]) != null) {
                throw new Refusal(
                        400, "Write `label` as NAME=VALUE, such as `label=supplier=north`, and each name once.");
            }
        }
        return labels;
    }

    private Instant time(String name, Instant otherwise) {
        try {
            return text(name).isEmpty() ? otherwise : Times.parse(text(name), ZoneOffset.UTC);
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "`" + name + "`: " + e.getMessage());
        }
    }

    StatusFilter statusFilter() {
        request.queryParams("phase").forEach(phase -> oneOf(phase, Phase.values(), "a phase"));
        request.queryParams("standing").forEach(standing -> oneOf(standing, Standing.values(), "a standing"));
        StatusFilter filter = StatusFilter.NONE;
        for (String field : List.of("phase", "model", "standing", "owner")) {
            String wanted = request.queryParam(field);
            if (wanted != null) {
                boolean mustBeMissing = field.equals("owner") && wanted.equals(Event.NOBODY);
                filter = filter.with(List.of(field), mustBeMissing ? null : wanted);
            }
        }
        for (Map.Entry<String, String> label : labels().entrySet()) {
            filter = filter.with(List.of("labels", label.getKey()), label.getValue());
        }
        return filter;
    }

    ResultBook.Selection selection() {
        Instant from = time("from", Instant.MIN);
        Instant to = time("to", Instant.MAX);
        if (!from.isBefore(to)) {
            throw new Refusal(
                    400,
                    "`from` must be before `to`, which is the first time that does"
                            + " not count. For one day, give the next day as `to`.");
        }
        return new ResultBook.Selection(
                from,
                to,
                Set.copyOf(texts("model")),
                labels(),
                texts("by").stream().distinct().toList());
    }

    /** A query of the work list. A search looks in all open orders, unless the request names a view. */
    WorkQuery workQuery(long now) {
        String search = text("search").strip();
        WorkQuery query = new WorkQuery(
                choice("view", WorkQuery.View.values(), search.isEmpty() ? WorkQuery.View.NOW : WorkQuery.View.ALL),
                search,
                List.of(),
                choice("sort", WorkQuery.Sort.values(), WorkQuery.Sort.RANK),
                !text("reverse").isEmpty(),
                now);
        for (WorkQuery.Filter filter : WorkQuery.Filter.values()) {
            query = query.where(filter, texts(filter.toString()));
        }
        return query;
    }
}
