package dev.hasten.solver.admission;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts a policy into words, as thresholds on the number of orders that wait. Only the backlogs that the policy
 * can reach from an empty shop are considered.
 */
final class Thresholds {
    private static final int MOST_BACKLOGS = 300_000;

    private final AdmissionPolicy policy;
    private final AdmissionModel model;
    private final List<Backlog> reached = new ArrayList<>();

    Thresholds(AdmissionPolicy policy) {
        this.policy = policy;
        model = policy.model();
        reached.add(Backlog.of(model, IntStream.empty(), -1));
        Set<Backlog> seen = new HashSet<>(reached);
        for (int i = 0; i < reached.size() && i < MOST_BACKLOGS; i++) {
            Backlog backlog = reached.get(i);
            Stream<Backlog> arrivals =
                    types().filter(type -> takes(backlog, type)).map(backlog::afterAccepting);
            Stream<Backlog> completion =
                    backlog.queue() == 0 ? Stream.empty() : Stream.of(backlog.afterStarting(policy.next(backlog)));

            Stream.concat(arrivals, completion).filter(seen::add).toList().forEach(reached::add);
        }
    }

    private Stream<Integer> types() {
        return IntStream.range(0, model.types().size()).boxed();
    }

    private boolean takes(Backlog backlog, int type) {
        Desk.Verdict verdict = policy.onArrival(backlog, model.familyOf(type));
        return verdict == Desk.Verdict.ACCEPT || (verdict == Desk.Verdict.PLAN && policy.accepts(backlog, type));
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        types().forEach(type -> lines.add(line("accept " + name(type), any -> true, backlog -> takes(backlog, type))));
        IntStream.range(0, model.families().size())
                .filter(family -> Double.isFinite(model.families().get(family).planBefore()))
                .forEach(family -> lines.add(line(
                        "plan `" + model.families().get(family).id() + "` before deciding",
                        any -> true,
                        backlog -> policy.onArrival(backlog, family) == Desk.Verdict.PLAN)));
        types().filter(type -> Double.isFinite(model.overtimeCost()))
                .forEach(type -> lines.add(line(
                        "work overtime on " + name(type), backlog -> backlog.serving() == type, policy::overtime)));
        for (int first = 0; first < model.types().size(); first++) {
            int type = first;
            Predicate<Backlog> contested = backlog ->
                    backlog.waiting().get(type) > 0 && backlog.waiting().get(type) < backlog.queue();
            if (reached.stream().filter(contested).anyMatch(backlog -> policy.next(backlog) == type)) {
                lines.add(line(
                        "start " + name(type) + " before other types",
                        contested,
                        backlog -> policy.next(backlog) == type));
            }
        }
        return lines;
    }

    private String name(int type) {
        return "`" + model.types().get(type).id() + "`";
    }

    /** Says when an action is taken: {@code applies} picks the backlogs, and {@code holds} those in which it is. */
    private String line(String action, Predicate<Backlog> applies, Predicate<Backlog> holds) {
        NavigableSet<Integer> yes = new TreeSet<>();
        NavigableSet<Integer> no = new TreeSet<>();
        reached.stream().filter(applies).forEach(backlog -> (holds.test(backlog) ? yes : no).add(backlog.queue()));
        if (yes.isEmpty() || no.isEmpty()) {
            return (yes.isEmpty() ? "never " : "always ") + action;
        }
        NavigableSet<Integer> sure = new TreeSet<>(yes);
        sure.removeAll(no);
        yes.removeAll(sure);
        String depending = yes.isEmpty() ? "" : "with " + span(yes) + " waiting, depending on the types in the shop";
        if (sure.isEmpty()) {
            return action + " " + depending;
        }
        return action + " " + threshold(sure, no.last()) + (depending.isEmpty() ? "" : "; and " + depending);
    }

    /** Words the queue lengths at which an action is always taken, given the longest at which it may not be. */
    private static String threshold(NavigableSet<Integer> sure, int longestWithout) {
        boolean unbroken = sure.last() - sure.first() < sure.size();
        if (unbroken && sure.first() == 0) {
            return "while fewer than " + (sure.last() + 1) + " wait";
        }
        if (unbroken && sure.last() > longestWithout) {
            return "once " + sure.first() + " or more wait";
        }
        return "with " + span(sure) + " waiting";
    }

    private static String span(NavigableSet<Integer> counts) {
        return counts.size() > 2 && counts.last() - counts.first() < counts.size()
                ? counts.first() + " to " + counts.last()
                : counts.stream().map(String::valueOf).collect(Collectors.joining(" or "));
    }
}
