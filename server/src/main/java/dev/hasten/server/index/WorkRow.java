package dev.hasten.server.index;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Standing;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the work list keeps of an open order: only what filters, sorting and totals need. Times are in epoch
 * milliseconds.
 *
 * @param text what a search looks in: the order's name, its labels' values and a pool's orders, in lower case
 * @param orders the number of open orders in a pool; 1 for a single order
 * @param asking whether a command waits for someone to act
 * @param lapses when the first advised offer may lapse; see {@link #firstLapse}
 */
record WorkRow(
        String order,
        String text,
        List<String> tags,
        String owner,
        String currency,
        int orders,
        boolean proposing,
        boolean asking,
        boolean flagged,
        boolean atRisk,
        long lapses,
        long snoozeUntil,
        long due,
        long eta,
        float costOfWaiting,
        float saving,
        float lateChance,
        float unaidedLateChance) {
    static WorkRow of(String order, JsonNode status) {
        String owner = status.path("owner").asText("");
        String standing = status.path("standing").asText("");
        List<JsonNode> wanted = Stream.concat(
                        status.path("proposals").valueStream(),
                        status.path("asks").valueStream())
                .toList();
        boolean flagged = status.path("flags")
                .valueStream()
                .anyMatch(flag -> !flag.asText().equals(Command.CRITICAL));
        JsonNode figures = status.path("figures");
        // A record of version 0.1.0 does not say what it asks for.
        boolean asking = status.has("asks")
                ? !status.path("asks").isEmpty()
                : figures.path("saving").floatValue() > 0;
        return new WorkRow(
                order,
                searchText(order, status),
                tagsOf(status, wanted, flagged),
                owner.intern(),
                status.path("currency").asText("").intern(),
                figures.path("openOrders").asInt(1),
                status.has("proposals"),
                asking,
                flagged,
                !standing.isEmpty() && !standing.equals(Standing.ON_TRACK.toString()),
                firstLapse(wanted),
                time(status.path("snoozeUntil"), Fact.NEVER),
                time(status.path("due"), Fact.FOREVER),
                time(status.at("/eta/p50"), Fact.FOREVER),
                wanted.isEmpty() ? 0 : figures.path("costOfWaiting").floatValue(),
                figures.path("saving").floatValue(),
                figures.path("lateChance").floatValue(),
                figures.path("unaidedLateChance").floatValue());
    }

    private static String searchText(String order, JsonNode status) {
        StringBuilder text = new StringBuilder(order);
        status.path("labels").forEach(value -> text.append('\n').append(value.asText()));
        if (status.has("pool")) {
            status.path("state")
                    .fieldNames()
                    .forEachRemaining(work -> text.append('\n').append(work));
        }
        return text.toString().toLowerCase(Locale.ROOT);
    }

    /** The tags are interned, since many orders have the same ones. */
    private static List<String> tagsOf(JsonNode status, List<JsonNode> wanted, boolean flagged) {
        String owner = status.path("owner").asText("");
        String standing = status.path("standing").asText("");
        Set<String> tags = new HashSet<>();
        tags.add(WorkQuery.Filter.MODEL.tag(status.path("model").asText()));
        tags.add(WorkQuery.Filter.OWNER.tag(owner.isEmpty() ? Event.NOBODY : owner));
        status.path("labels")
                .forEachEntry((name, value) -> tags.add(WorkQuery.Filter.LABEL.tag(name + "=" + value.asText())));
        wanted.forEach(command ->
                tags.add(WorkQuery.Filter.ACTION.tag(command.path("action").asText())));
        if (flagged) {
            tags.add(WorkQuery.Filter.ACTION.tag(Command.CHASE));
        }
        if (!standing.isEmpty()) {
            tags.add(WorkQuery.Filter.STANDING.tag(standing));
        }
        return List.copyOf(tags.stream().map(String::intern).toList());
    }

    /**
     * The earliest deadline of some commands. A purchase that has no deadline left, and that nobody has confirmed,
     * counts as lapsed already, which ranks its order first.
     */
    private static long firstLapse(List<JsonNode> commands) {
        return commands.stream()
                .mapToLong(command -> time(command.path("buyBy"), command.has("purchase") ? Fact.NEVER : Fact.FOREVER))
                .min()
                .orElse(Fact.FOREVER);
    }

    static long time(JsonNode time, long otherwise) {
        return time.isTextual() ? Instant.parse(time.asText()).toEpochMilli() : otherwise;
    }

    boolean needsSomeone() {
        return proposing || asking || flagged;
    }

    /** How long after its due time the order is expected to end. Far below zero if either time is unknown. */
    long slip() {
        return due == Fact.FOREVER || eta == Fact.FOREVER ? Fact.NEVER : eta - due;
    }
}
