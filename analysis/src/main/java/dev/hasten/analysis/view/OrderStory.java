package dev.hasten.analysis.view;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.page.Page;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Sharing;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Says why in plain sentences: what happened to an open order, what that does to its date, and what is advised at what
 * cost.
 */
public record OrderStory(OrderWords words) {
    /** What each flag says of its activity, worded to follow the activity's name. */
    private static final Map<String, String> FLAGS = Map.ofEntries(
            Map.entry("silent", "has given no sign for too long"),
            Map.entry(Command.OVERDUE, "should have ended by now"),
            Map.entry(Command.STALLED, "has stopped making progress"),
            Map.entry(Command.OVERLOADED, "was started although a resource that it needs had no unit free"),
            Map.entry("unconfirmed", "has advice that nobody has confirmed"),
            Map.entry("blocked", "is blocked: every way of doing it was declined"),
            Map.entry("unsure", "has reports that leave its progress in doubt"));

    /**
     * An activity counts as behind once it has lost a whole period. While its order is on track, it must also have lost
     * this share of its planned time.
     */
    private static final double BEHIND = 0.2;

    /** A smaller amount would be shown as zero, and so is not mentioned. */
    public static final double LEAST_MONEY = 0.005;

    /**
     * What bears most on the order: a flag, the newest news, or the activity that has lost most time.
     *
     * @param events the events that were not retracted, oldest first
     */
    public String cause(List<Event> events, List<Timeline.Row> timeline) {
        return flag().or(() -> events.stream()
                        .map(this::news)
                        .flatMap(Optional::stream)
                        .reduce((older, newer) -> newer))
                .or(() -> delay(timeline))
                .orElse(timeline.isEmpty() ? "" : "No activity is far behind its usual time.");
    }

    /** The first flag in words. */
    public Optional<String> flag() {
        return words.order().flags().entrySet().stream()
                .filter(flag -> FLAGS.containsKey(flag.getValue()))
                .map(flag -> words.title(flag.getKey()) + " " + FLAGS.get(flag.getValue()) + ".")
                .findFirst();
    }

    /** Why an activity is flagged, such as "has stopped making progress". */
    public Optional<String> flagOf(String activity) {
        return Optional.ofNullable(words.order().flags().get(activity))
                .map(flag -> FLAGS.getOrDefault(flag, "is flagged as " + flag));
    }

    /** Only news of work that is still to be done, or of the whole order, explains how it stands now. */
    private Optional<String> news(Event event) {
        String activity = event.activity();
        if (activity != null && !words.order().state().containsKey(activity)) {
            return Optional.empty();
        }
        String subject = activity == null ? "The order" : words.title(activity);
        return switch (event.type()) {
            case ESTIMATED -> Optional.of(subject + estimate(event));
            case REWORKED -> Optional.of(subject + " had to be reworked on " + words.time(event.time()) + ".");
            case DECLINED -> Optional.of(subject + " cannot have " + event.effort() + ", which was declined.");
            case CHANGED ->
                Optional.ofNullable(event.due()).map(due -> "The due date was changed to " + words.time(due) + ".");
            default -> Optional.empty();
        };
    }

    private String estimate(Event event) {
        Instant end = event.end();
        if (end != null) {
            return " is estimated to end on " + words.time(end) + ".";
        }
        String remaining = OrderWords.span(event.time(), event.time().plus(requireNonNull(event.remaining())));
        return " was estimated on " + words.time(event.time()) + " to need " + remaining + " more.";
    }

    private Optional<String> delay(List<Timeline.Row> timeline) {
        double period = (double) words.model().timing().period().toMillis();
        double share = words.order().standing() == Standing.ON_TRACK ? BEHIND : 0;
        return timeline.stream()
                .filter(row -> lost(row) >= Math.max(period, share * millis(row.planStart(), row.planEnd())))
                .max(Comparator.comparingDouble(this::lost))
                .map(row -> row.title() + timeTaken(row) + ", against the "
                        + OrderWords.span(row.planStart(), row.planEnd()) + " expected.");
    }

    private String timeTaken(Timeline.Row row) {
        String taken = OrderWords.span(
                requireNonNull(row.start()),
                requireNonNullElse(row.end(), words.order().time()));
        if (row.finished()) {
            return " took " + taken;
        }
        return row.done() == null
                ? " has taken " + taken + " so far"
                : " is " + Page.percent(row.done()) + " done after " + taken;
    }

    /** How much longer an activity has taken than its plan allows for the work done so far, in milliseconds. */
    private double lost(Timeline.Row row) {
        Instant start = row.start();
        if (start == null || (row.finished() && row.end() == null)) {
            return 0;
        }
        return millis(start, requireNonNullElse(row.end(), words.order().time()))
                - requireNonNullElse(row.done(), 1.0) * millis(row.planStart(), row.planEnd());
    }

    private static double millis(Instant from, Instant to) {
        return (double) (to.toEpochMilli() - from.toEpochMilli());
    }

    /**
     * What happens to the order's date, and what is advised. A commanded purchase counts as made, so while someone has
     * still to make it, the date is not one to rely on.
     */
    public String outlook(List<Command> asks) {
        boolean countsOnPurchase = words.order().figures().getOrDefault("costOfWaiting", Double.NaN) == 0
                && asks.stream().anyMatch(OrderStory::isPurchase);
        return countsOnPurchase
                ? advice(asks) + " The figures take it as bought."
                : (date() + " " + advice(asks)).strip();
    }

    /** Whether a command is to buy an upgrade. */
    public static boolean isPurchase(Command command) {
        return command.purchase() != null && !command.action().equals(Command.WITHDRAW);
    }

    /** When the order should end at the usual effort, beside its due time. Empty if there is no forecast. */
    private String date() {
        Snapshot order = words.order();
        Eta eta = order.eta();
        Instant due = order.due();
        if (eta == null) {
            return "";
        }
        String ends = "As things stand the order should end on " + words.time(eta.p50());
        if (due == null) {
            return ends + ".";
        }
        return ends + ", " + againstDue(eta.p50(), due) + withLateChance("unaidedLateChance") + ".";
    }

    private String againstDue(Instant end, Instant due) {
        if (end.isAfter(due)) {
            return words.spanOfDates(due, end) + " after it is due";
        }
        return words.time(due).equals(words.time(end))
                ? "just when it is due"
                : words.spanOfDates(due, end) + " before it is due";
    }

    /** Empty if the order lacks that figure, or is already past due. */
    private String withLateChance(String figure) {
        Double chance = words.order().figures().get(figure);
        if (chance == null || words.order().standing() == Standing.LATE) {
            return "";
        }
        return ", with a late chance of " + Page.percent(chance);
    }

    /** What is advised beside chasing, and what following the advice to the end is expected to bring. */
    private String advice(List<Command> asks) {
        Snapshot order = words.order();
        List<Command> proposals = order.proposals();
        List<Command> commands = asks.stream()
                .filter(ask -> !ask.action().equals(Command.CHASE))
                .filter(ask -> proposals.stream()
                        .noneMatch(proposal -> proposal.activity().equals(ask.activity())))
                .toList();
        double saving = order.figures().getOrDefault("saving", 0.0);
        String loss = saving > -LEAST_MONEY
                ? ""
                : "By simulation, the advice loses about " + words.money(-saving) + " against going on as usual.";
        if (proposals.isEmpty() && commands.isEmpty() && queue().isEmpty()) {
            return saving < LEAST_MONEY
                    ? ("No change of effort would pay. " + loss).strip()
                    : "No change pays yet. Changes that may be advised later are expected to save "
                            + words.money(saving) + ".";
        }
        return Stream.of(
                        commands.isEmpty() ? "" : "We advise to " + words.commands(commands) + ".",
                        proposals.isEmpty()
                                ? ""
                                : "We propose to " + words.commands(proposals) + ", which needs approval.",
                        queue(),
                        saving < LEAST_MONEY ? loss : gain(saving))
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" "));
    }

    /** The shared capacity that the order waits for, and which orders got it. Empty if it waits for nothing. */
    public String queue() {
        Sharing sharing = words.order().sharing();
        if (sharing == null || sharing.waitsFor().isEmpty()) {
            return "";
        }
        String wanted = sharing.waitsFor().stream()
                .map(use -> use.action() + " for " + words.title(use.activity()))
                .collect(Collectors.joining(" and "));
        String lacking = sharing.waitsFor().stream()
                .flatMap(use -> use.units().keySet().stream())
                .distinct()
                .collect(Collectors.joining(" or "));
        String need = sharing.lostPlace()
                ? "It has had to give up " + wanted + ", as"
                : "It would gain from " + wanted + ", but";
        String others =
                sharing.wentFirst().isEmpty() ? "" : ": " + String.join(", ", sharing.wentFirst()) + " went first";
        return need + " no " + lacking + " is free" + others + ".";
    }

    private String gain(double saving) {
        Snapshot order = words.order();
        Eta advised = order.etaAdvised();

        String saves = "save about " + words.money(saving) + " after its cost.";
        if (advised == null) {
            return "Following the advice should " + saves;
        }
        return "Following the advice, it should end on " + words.time(advised.p50())
                + withLateChance("lateChance")
                + ", and " + saves;
    }
}
