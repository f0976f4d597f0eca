package dev.hasten.server.tower;

import dev.hasten.analysis.view.OrderWords;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Snapshot;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The work list as rows for a spreadsheet. */
final class WorkSheet {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

    private WorkSheet() {}

    /** The headings, with a column for each of some labels. */
    static List<String> header(List<String> labels, ZoneId zone) {
        return Stream.concat(
                        Stream.of(
                                "Order",
                                "Model",
                                "Owner",
                                "Standing",
                                "To approve",
                                "To do",
                                "Due (" + zone + ")",
                                "Expected end",
                                "Expected end with the advice",
                                "Late chance",
                                "Late chance with the advice",
                                "Cost of waiting",
                                "Expected saving",
                                "Currency",
                                "Snoozed until"),
                        labels.stream())
                .toList();
    }

    static List<@Nullable Object> row(OrderWords words, List<Command> asks, List<String> labels) {
        Snapshot order = words.order();
        List<@Nullable Object> cells = new ArrayList<>(Arrays.<@Nullable Object>asList(
                order.order(),
                order.model(),
                order.owner(),
                order.standing(),
                words.commands(order.proposals()),
                words.commands(asks)));
        cells.add(local(order.due(), words.zone()));
        cells.add(local(median(order.eta()), words.zone()));
        cells.add(local(median(order.etaAdvised()), words.zone()));
        Stream.of("unaidedLateChance", "lateChance", "costOfWaiting", "saving")
                .map(figure -> order.figures().getOrDefault(figure, Double.NaN))
                .forEach(figure -> cells.add(Math.rint(100 * figure) / 100));
        cells.add(order.currency());
        cells.add(local(order.snoozeUntil(), words.zone()));
        labels.forEach(label -> cells.add(order.labels().get(label)));
        return cells;
    }

    private static @Nullable Instant median(@Nullable Eta eta) {
        return eta == null ? null : eta.p50();
    }

    private static String local(@Nullable Instant time, ZoneId zone) {
        return time == null ? "" : TIME.format(time.atZone(zone));
    }
}
