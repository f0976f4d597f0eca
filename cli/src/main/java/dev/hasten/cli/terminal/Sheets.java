package dev.hasten.cli.terminal;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Snapshot;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decisions and status records as CSV. Scripts read these rows, so activities go by their ids and times are in UTC. */
public final class Sheets {
    private static final List<String> FIGURES = List.of("expectedCost", "saving", "lateChance", "unaidedLateChance");

    private static final DateTimeFormatter SECOND =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Sheets() {}

    /** The header of {@link #order}. */
    public static void header(Terminal terminal) {
        List<String> fields = new ArrayList<>(List.of(
                "id",
                "order",
                "sequence",
                "time",
                "cause",
                "model",
                "method",
                "phase",
                "due",
                "periodsLeft",
                "commands",
                "plan",
                "state",
                "flags",
                "labels"));
        fields.addAll(FIGURES);
        fields.addAll(List.of("otherFigures", "costOfWaiting", "standing"));
        Stream.of("eta", "etaAdvised").forEach(eta -> fields.addAll(List.of(eta + "P10", eta + "P50", eta + "P90")));
        fields.addAll(List.of("currency", "unknown", "proposals", "owner", "sharing"));
        terminal.row(fields);
    }

    /** A decision, or with no commands a status. */
    public static void order(Terminal terminal, Snapshot order, List<Command> commands) {
        List<@Nullable Object> cells = new ArrayList<>(Arrays.<@Nullable Object>asList(
                order.id(),
                order.order(),
                order.sequence(),
                order.time(),
                order.cause(),
                order.model(),
                order.method(),
                order.phase(),
                order.due(),
                order.periodsLeft(),
                commands(commands),
                pairs(order.plan()),
                pairs(order.state()),
                pairs(order.flags()),
                pairs(order.labels())));
        Map<String, Double> figures = new LinkedHashMap<>(order.figures());
        FIGURES.forEach(figure -> cells.add(figures.remove(figure)));
        Double waiting = figures.remove("costOfWaiting");
        cells.addAll(Arrays.<@Nullable Object>asList(pairs(figures), waiting, order.standing()));
        addEta(order.eta(), cells);
        addEta(order.etaAdvised(), cells);
        cells.addAll(Arrays.<@Nullable Object>asList(
                order.currency(), order.unknown(), commands(order.proposals()), order.owner(), sharing(order)));
        terminal.row(cells);
    }

    private static String sharing(Snapshot order) {
        return order.capacity().isEmpty()
                ? SharingWords.wait(order)
                : order.capacity().stream()
                        .map(capacity -> SharingWords.capacity(order, capacity))
                        .collect(Collectors.joining(" "));
    }

    /** Adds the three cells of a forecast end. */
    public static void addEta(@Nullable Eta eta, List<@Nullable Object> cells) {
        cells.addAll(eta == null ? List.of("", "", "") : List.of(eta.p10(), eta.p50(), eta.p90()));
    }

    /** Such as "expedite dyeing, move wiring to 2026-01-09 08:00:00Z (costs 300)". */
    static String commands(List<Command> commands) {
        return commands.stream()
                .map(command -> command.action() + " " + subject(command) + start(command) + cost(command))
                .collect(Collectors.joining(", "));
    }

    private static String subject(Command command) {
        String order = command.order();
        if (order == null) {
            return command.activity();
        }
        return command.resource() == null ? order : command.activity() + " of " + order + " on " + command.resource();
    }

    private static String start(Command command) {
        Instant time = command.time();
        if (time == null) {
            return "";
        }
        return (command.action().equals(Command.BOOK) ? " for " : " to ") + SECOND.format(time);
    }

    private static String cost(Command command) {
        Double cost = command.cost();
        if (cost == null) {
            return "";
        }
        String deadline = command.buyBy() == null ? "" : ", buy by " + MINUTE.format(command.buyBy());
        return " (costs " + Words.roughAmount(cost, null) + deadline + ")";
    }

    private static String pairs(Map<String, ?> map) {
        return map.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + entry.getValue())
                .collect(Collectors.joining(", "));
    }
}
