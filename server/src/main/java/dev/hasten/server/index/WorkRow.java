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
 * @param text its name, its labels' values and a pool's orders, in lower case
 * @param orders a pool's open orders, and otherwise 1
 * @param asking whether a command waits for someone to act
 * @param lapses when the first offer that is advised may lapse: at once for a purchase that nobody has confirmed, and
 *     else never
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
        Set<String> tags = new HashSet<>(List.of(
                WorkQuery.Filter.MODEL.tag(status.path("model").asText()),
                WorkQuery.Filter.OWNER.tag(owner.isEmpty() ? Event.NOBODY : owner)));
        StringBuilder text = new StringBuilder(order);
        status.path("labels").forEachEntry((name, value) -> {
            tags.add(WorkQuery.Filter.LABEL.tag(name + "=" + value.asText()));
            text.append('\n').append(value.asText());
        });
        if (status.has("pool")) {
            status.path("state")
                    .fieldNames()
                    .forEachRemaining(work -> text.append('\n').append(work));
        }
        List<JsonNode> wanted = Stream.concat(
                        status.path("proposals").valueStream(),
                        status.path("asks").valueStream())
                .toList();
        wanted.forEach(command ->
                tags.add(WorkQuery.Filter.ACTION.tag(command.path("action").asText())));
        boolean flagged = status.path("flags")
                .valueStream()
                .anyMatch(flag -> !flag.asText().equals(Command.CRITICAL));
        if (flagged) {
            tags.add(WorkQuery.Filter.ACTION.tag(Command.CHASE));
        }
        if (!standing.isEmpty()) {
            tags.add(WorkQuery.Filter.STANDING.tag(standing));
        }
        JsonNode figures = status.path("figures");
        // A record of version 0.1.0 does not say what it asks for.
        boolean asking = status.has("asks")
                ? !status.path("asks").isEmpty()
                : figures.path("saving").floatValue() > 0;
        return new WorkRow(
                order,
                text.toString().toLowerCase(Locale.ROOT),
                List.copyOf(tags.stream().map(String::intern).toList()),
                owner.intern(),
                status.path("currency").asText("").intern(),
                figures.path("openOrders").asInt(1),
                status.has("proposals"),
                asking,
                flagged,
                !standing.isEmpty() && !standing.equals(Standing.ON_TRACK.toString()),
                wanted.stream()
                        .mapToLong(command ->
                                time(command.path("buyBy"), command.has("purchase") ? Fact.NEVER : Fact.FOREVER))
                        .min()
                        .orElse(Fact.FOREVER),
                time(status.path("snoozeUntil"), Fact.NEVER),
                time(status.path("due"), Fact.FOREVER),
                time(status.at("/eta/p50"), Fact.FOREVER),
                wanted.isEmpty() ? 0 : figures.path("costOfWaiting").floatValue(),
                figures.path("saving").floatValue(),
                figures.path("lateChance").floatValue(),
                figures.path("unaidedLateChance").floatValue());
    }

    static long time(JsonNode time, long otherwise) {
        return time.isTextual() ? Instant.parse(time.asText()).toEpochMilli() : otherwise;
    }

    boolean needsSomeone() {
        return proposing || asking || flagged;
    }

    /** How long after its due time it is expected to end; far below zero if either is not known. */
    long slip() {
        return due == Fact.FOREVER || eta == Fact.FOREVER ? Fact.NEVER : eta - due;
    }
}
