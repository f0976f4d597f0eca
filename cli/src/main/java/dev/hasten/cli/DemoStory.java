package dev.hasten.cli;

import dev.hasten.cli.terminal.Comparison;
import dev.hasten.cli.terminal.OrderPrinter;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Prints the demo's introduction, each day's best advice, and the comparison at the end. */
final class DemoStory {
    private static final int SHOWN_A_DAY = 2;

    private final Terminal terminal;
    private final boolean json;
    private final ExpediteModel model;
    private final OrderPrinter printer;
    private int day;
    private long events;
    private long decisions;
    private boolean ended;

    DemoStory(Terminal terminal, boolean json, Policy policy) {
        this.terminal = terminal;
        this.json = json;
        model = (ExpediteModel) policy.model();
        printer = new OrderPrinter(id -> Optional.of(policy), null);
    }

    void begin(int orders) {
        say(Words.count(orders, "simulated order")
                + " from a factory overseas: making, three weeks at sea, and delivery.");
        say("Each is due in " + model.due().orElseThrow() + " days. If it is late, the retailer fines "
                + money(model.costs().missed()) + ", and each day costs "
                + money(model.costs().late()) + " more.");
        say("Overtime, a courier, or air freight before the ship sails can save it, at a price.");
        say("Their events go through a real Kafka broker, and they obey the commands that come back.");
        say("");
        say("Each day's most valuable advice:");
        say("");
        terminal.flush();
    }

    void day(int eventCount, List<Decision> published) {
        if (ended) {
            return;
        }
        day++;
        events += eventCount;
        decisions += published.size();
        if (json) {
            published.forEach(terminal::json);
        } else {
            published.stream()
                    .map(decision -> new Decision(
                            decision.snapshot(),
                            decision.commands().stream().filter(this::speedsUp).toList()))
                    .filter(decision -> !decision.commands().isEmpty())
                    .sorted(Comparator.comparingDouble(DemoStory::riskRemoved)
                            .reversed()
                            .thenComparing(decision -> decision.snapshot().order()))
                    .filter(distinctCommands())
                    .limit(SHOWN_A_DAY)
                    .forEach(decision -> say(String.format(Locale.ROOT, "day %2d  %s", day, printer.advice(decision))));
        }
        terminal.flush();
    }

    /** Compares the orders' cost with that under the usual rules. Later days pass in silence. */
    void end(List<Performance> results) {
        ended = true;
        say("");
        say(Words.count(events, "event") + " in, " + Words.count(decisions, "decision")
                + " out. The same orders, with the same luck, under the usual rules:");
        say("");
        Comparison comparison = new Comparison(results, null);
        if (json) {
            comparison.printJson(terminal);
        } else {
            comparison.printTable(terminal, model);
        }
        terminal.flush();
    }

    private String money(double amount) {
        return Words.amount(amount, model.timing().reporting().currency());
    }

    private boolean speedsUp(Command command) {
        Activity activity = model.activity(model.network().indexOf(command.activity()));
        int effort = activity.effortNamed(command.action());
        return command.purchase() != null || (effort > 0 && activity.cost(effort) > activity.cost(0));
    }

    /** Passes only the first decision with each set of actions, so that a day shows different kinds of advice. */
    private static Predicate<Decision> distinctCommands() {
        Set<List<?>> seen = new HashSet<>();
        return decision ->
                seen.add(decision.commands().stream().map(Command::action).toList());
    }

    private static double riskRemoved(Decision decision) {
        Map<String, Double> figures = decision.snapshot().figures();
        return figures.getOrDefault("unaidedLateChance", 0.0) - figures.getOrDefault("lateChance", 0.0);
    }

    private void say(String line) {
        if (!json) {
            terminal.line(line);
        }
    }
}
