package dev.hasten.cli.terminal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import java.time.Duration;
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

    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter DAY = DateTimeFormatter.ISO_LOCAL_DATE.withZone(ZoneOffset.UTC);

    private Words() {}

    /** A decision with its time. */
    public static String decision(Decision decision) {
        return TIME.format(decision.snapshot().time()) + "  " + advice(decision);
    }

    /** Such as "PO-17: expedite dyeing; late chance 74% → 21%, saves 96; ETA 2026-03-14 → 2026-03-12". */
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
        if (!order.proposals().isEmpty()) {
            String waiting = order.proposals().stream().map(Words::command).collect(Collectors.joining(", "));
            commands += (commands.isEmpty() ? "" : "; ") + "awaiting approval: " + waiting;
        }
        boolean hasWork = !order.plan().isEmpty()
                && order.pool() == null
                && !order.figures().containsKey("worstTardiness");
        String otherwise =
                hasWork ? "carry on with " + String.join(", ", order.plan().keySet()) : "nothing new to do";
        String standing = order.standing() == Standing.ON_TRACK ? "" : standing(order);
        return Stream.of(
                        order.order() + ": " + (commands.isEmpty() ? otherwise : commands),
                        SharingWords.wait(order),
                        figures(order),
                        standing,
                        order.eta() == null ? "" : "ETA " + eta(order),
                        requireNonNullElse(order.unknown(), ""))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; "));
    }

    private static String figures(Snapshot order) {
        StringJoiner figures = new StringJoiner(", ");
        if (!lateChance(order).isEmpty()) {
            figures.add("late chance " + lateChance(order));
        }
        Optional.ofNullable(order.figures().get("expectedValue"))
                .ifPresent(value -> figures.add("worth " + money(value, order)));
        Optional.ofNullable(order.figures().get("worstTardiness"))
                .ifPresent(periods -> figures.add("at worst " + number(periods) + " periods late on average"));
        double saving = order.figures().getOrDefault("saving", 0.0);
        if (saving >= 0.005) {
            figures.add("saves " + money(saving, order));
        } else if (saving <= -0.005) {
            figures.add("loses " + money(-saving, order));
        }
        return figures.toString();
    }

    /** Such as "at risk"; empty if the order has no due time. */
    static String standing(Snapshot order) {
        Standing standing = order.standing();
        if (standing == null) {
            return "";
        }
        return standing == Standing.LATE ? "past due" : standing.toString().replace('-', ' ');
    }

    /** The median end without the policy, and with it if that differs; empty if it is not known. */
    static String eta(Snapshot order) {
        Eta usual = order.eta();
        Eta advised = order.etaAdvised();
        if (usual == null) {
            return "";
        }
        String median = moment(usual.p50(), order);
        return advised == null || moment(advised.p50(), order).equals(median)
                ? median
                : median + " → " + moment(advised.p50(), order);
    }

    /** From the 10% to the 90% point of the end without the policy. */
    static String etaRange(Snapshot order) {
        Eta usual = order.eta();
        return usual == null ? "" : moment(usual.p10(), order) + " to " + moment(usual.p90(), order);
    }

    /** The time of day is only shown for an order that takes less than a few days. */
    private static String moment(Instant time, Snapshot order) {
        boolean brief =
                Duration.between(order.opened(), requireNonNull(order.eta()).p90())
                                .toDays()
                        < 5;
        return (brief ? MINUTE : DAY).format(time);
    }

    /** An amount in an order's currency. */
    static String money(double amount, Snapshot order) {
        return money(amount) + (order.currency() == null ? "" : " " + order.currency());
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
                + (cost == null
                        ? ""
                        : " (costs " + money(cost)
                                + (command.buyBy() == null ? "" : ", buy by " + MINUTE.format(command.buyBy())) + ")");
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
