package dev.hasten.cli.terminal;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decisions, rejections and numbers in plain words. */
public final class Words {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Words() {}

    /** A decision with its time. */
    public static String decision(Decision decision) {
        return TIME.format(decision.snapshot().time()) + "  " + advice(decision);
    }

    /** Such as "PO-17: expedite dyeing; late chance 74% → 21%, saves 96". */
    public static String advice(Decision decision) {
        Snapshot order = decision.snapshot();
        if (order.phase() != Phase.OPEN) {
            return order.order() + ": " + ending(order);
        }
        long booked = decision.commands().stream().filter(Words::isFirstBooking).count();
        String commands = Stream.concat(
                        booked == 0 ? Stream.empty() : Stream.of("book " + count(booked, "start")),
                        decision.commands().stream()
                                .filter(command -> !isFirstBooking(command))
                                .map(command -> command(command)
                                        + (command.action().equals(Command.CHASE)
                                                ? " (" + order.flags().get(command.activity()) + ")"
                                                : "")))
                .collect(Collectors.joining(", "));
        StringJoiner figures = new StringJoiner(", ", "; ", "").setEmptyValue("");
        if (!lateChance(order).isEmpty()) {
            figures.add("late chance " + lateChance(order));
        }
        Optional.ofNullable(order.figures().get("expectedValue"))
                .ifPresent(value -> figures.add("worth " + money(value)));
        Optional.ofNullable(order.figures().get("worstTardiness"))
                .ifPresent(periods -> figures.add("at worst " + number(periods) + " periods late on average"));
        double saving = order.figures().getOrDefault("saving", 0.0);
        if (saving >= 0.005) {
            figures.add("saves " + money(saving));
        }
        return order.order() + ": "
                + (commands.isEmpty()
                        ? order.plan().isEmpty()
                                        || order.pool() != null
                                        || order.figures().containsKey("worstTardiness")
                                ? "nothing new to do"
                                : "carry on with "
                                        + String.join(", ", order.plan().keySet())
                        : commands)
                + figures;
    }

    private static boolean isFirstBooking(Command command) {
        return command.time() != null && command.action().equals(Command.BOOK);
    }

    static String command(Command command) {
        String subject = command.order() == null
                ? command.activity()
                : command.resource() == null
                        ? command.order()
                        : command.activity() + " of " + command.order() + " on " + command.resource();
        Instant time = command.time();
        Double cost = command.cost();
        return command.action() + " " + subject
                + (time == null ? "" : (isFirstBooking(command) ? " for " : " to ") + TIME.format(time))
                + (cost == null ? "" : " (costs " + money(cost) + ")");
    }

    /** The phase, and for a finished order whether it was late. */
    static String ending(Snapshot order) {
        Instant due = order.due();
        Instant ended = order.ended();
        if (order.phase() != Phase.FINISHED || due == null || ended == null) {
            return order.phase().toString();
        }
        return ended.isAfter(due) ? "finished late" : "finished on time";
    }

    /** The chance of being late without the policy, and with it if that differs; empty if it is not known. */
    static String lateChance(Snapshot order) {
        Double aided = order.figures().get("lateChance");
        Double unaided = order.figures().get("unaidedLateChance");
        if (aided == null || unaided == null) {
            return "";
        }
        return percent(aided).equals(percent(unaided)) ? percent(aided) : percent(unaided) + " → " + percent(aided);
    }

    /** A rejection with its place. */
    public static String rejection(Rejection rejection) {
        return rejection.origin() + ": " + rejection.reason();
    }

    /** Such as "1 event" or "2,048 events". */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** A number with two decimals, unless it is whole. */
    public static String number(double value) {
        return String.format(
                Locale.ROOT, value == Math.rint(value) ? "%,.0f" : Math.abs(value) < 0.1 ? "%.2g" : "%,.2f", value);
    }

    static String money(double amount) {
        return number(Math.abs(amount) >= 10 ? Math.rint(amount) : amount);
    }

    static String percent(double share) {
        return Math.round(100 * share) + "%";
    }
}
