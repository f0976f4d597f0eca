package dev.hasten.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.view.KindView;
import dev.hasten.analysis.view.OrderStory;
import dev.hasten.analysis.view.OrderWords;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Words a decision: first what to do, then how the order stands, and then what the advice is worth.
 *
 * <p>For example: "Switch Dyeing to expedite. At risk: expected 24 Mar 2026, late chance 77%. With the advice: 20 Mar
 * 2026, late chance 4%, saving 225 EUR."
 */
final class DecisionLine {
    private static final int MOST_NAMES = 4;

    private final ShownOrder shown;
    private final Snapshot order;
    private final OrderWords words;
    private final OrderStory story;
    private final List<Command> commands;

    DecisionLine(ShownOrder shown, List<Command> commands) {
        this.shown = shown;
        order = shown.order();
        words = shown.words();
        story = new OrderStory(words);
        this.commands = commands.stream()
                .filter(command -> !shown.isWait(command.activity()))
                .toList();
    }

    String text() {
        if (order.phase() != Phase.OPEN) {
            return Words.sentence(shown.standing());
        }
        return Words.join(
                " ",
                whatToDo(),
                story.queue(),
                Words.sentence(SharingWords.remark(order)),
                outlook(),
                worthOfAdvice(),
                requireNonNullElse(order.unknown(), ""));
    }

    private String whatToDo() {
        List<String> sentences = new ArrayList<>();
        List<String> atUsualEffort = new ArrayList<>();
        long booked = commands.stream().filter(DecisionLine::isFirstBooking).count();
        if (booked > 0) {
            sentences.add("Book " + Words.count(booked, "start") + ".");
        }
        for (Command command : commands) {
            if (shown.isUsualEffort(command.activity(), command.action())) {
                atUsualEffort.add(words.title(command.activity()));
            } else if (!isFirstBooking(command)) {
                sentences.add(instruction(command));
            }
        }
        if (!atUsualEffort.isEmpty()) {
            sentences.add(OrderWords.listed(atUsualEffort, MOST_NAMES) + ": carry on at the usual effort.");
        }
        order.proposals().forEach(proposal -> sentences.add("Needs approval: " + words.command(proposal) + "."));
        return sentences.isEmpty() ? carryOn() : String.join(" ", sentences);
    }

    private static boolean isFirstBooking(Command command) {
        return command.time() != null && command.action().equals(Command.BOOK);
    }

    private String instruction(Command command) {
        if (command.action().equals(Command.CHASE)) {
            // A pool's flags go by the order and the activity together.
            String flagged = command.order() == null ? command.activity() : command.order() + "/" + command.activity();
            String reason = story.flagOf(flagged).map(flag -> ", which " + flag).orElse("");
            return Words.sentence(words.command(command) + reason);
        }
        if (shown.view().hasStates()) {
            return "In the state " + command.activity() + ", choose " + command.action() + ".";
        }
        return Words.sentence(words.command(command));
    }

    /** For a decision that commands nothing new: the work that goes on. */
    private String carryOn() {
        Map<String, List<String>> titlesByPhrase = new LinkedHashMap<>();
        order.plan()
                .forEach((activity, action) -> goingOn(activity, action)
                        .ifPresent(phrase -> titlesByPhrase
                                .computeIfAbsent(phrase, first -> new ArrayList<>())
                                .add(words.title(activity))));
        if (titlesByPhrase.isEmpty()) {
            return "Nothing new to do.";
        }
        return titlesByPhrase.entrySet().stream()
                .map(work -> OrderWords.listed(work.getValue(), MOST_NAMES) + ": " + work.getKey() + ".")
                .collect(Collectors.joining(" "));
    }

    private Optional<String> goingOn(String activity, String action) {
        if (order.pool() != null || shown.isWait(activity)) {
            return Optional.empty();
        }
        if (action.equals(Command.START) || shown.isUsualEffort(activity, action)) {
            return Optional.of("carry on");
        }
        if (action.equals(Command.PAUSE)) {
            return Optional.of("stay paused");
        }
        boolean isWayOfWorking = shown.view().hasEfforts() || shown.view().hasStates();
        return isWayOfWorking ? Optional.of("carry on with " + action) : Optional.empty();
    }

    /** How the order ends if nobody steps in. */
    private String outlook() {
        String facts = Words.join(
                ", ",
                labelled("expected ", shown.expectedEnd()),
                labelled("late chance ", shown.lateChance()),
                shown.figure(
                        "worstTardiness",
                        periods -> KindView.span(words.model(), periods) + " late on average if delays coincide"));
        // A decision to buy has the forecast without the purchase, but the standing with it.
        boolean buys = commands.stream().anyMatch(OrderStory::isPurchase);
        return Words.sentence(Words.join(": ", buys && !facts.isEmpty() ? "Without that" : shown.standing(), facts));
    }

    private String worthOfAdvice() {
        String changes = Words.join(
                ", ",
                shown.advisedEnd(),
                labelled("late chance ", shown.advisedLateChance()),
                shown.figure("expectedValue", value -> "worth " + words.money(value)),
                shown.figure("saving", this::saving));
        if (changes.isEmpty()) {
            return "";
        }
        return (speedsNothingUpYet() ? "With later advice: " : "With the advice: ") + changes + ".";
    }

    private String saving(double amount) {
        if (Math.abs(amount) < OrderStory.LEAST_MONEY) {
            return "";
        }
        if (amount < 0) {
            return "losing " + words.money(-amount);
        }
        return (words.model().objective().greaterIsBetter() ? "gaining " : "saving ") + words.money(amount);
    }

    /** If so, all of the saving comes from what may be advised in later periods. */
    private boolean speedsNothingUpYet() {
        return shown.view().hasEfforts()
                && order.proposals().isEmpty()
                && order.plan().entrySet().stream()
                        .allMatch(work ->
                                shown.isWait(work.getKey()) || shown.isUsualEffort(work.getKey(), work.getValue()));
    }

    private static String labelled(String label, String value) {
        return value.isEmpty() ? "" : label + value;
    }
}
