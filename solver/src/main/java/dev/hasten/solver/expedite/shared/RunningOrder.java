package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.Method;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.Walk;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An order in one run of a simulated pool. */
final class RunningOrder {
    final int number;
    final BookedOrder start;
    final ExpediteModel model;

    private final Walk walk;
    private int[] plan;

    /**
     * Its exact value at the start, plus its <i>regret</i>: what each plan since then has lost against its best plan.
     */
    private double valueAndRegret;

    RunningOrder(int number, BookedOrder start, Draws luck) {
        this.number = number;
        this.start = start;
        model = start.policy().model();
        plan = model.emptyPlan();
        walk = new Walk(model);
        walk.start(start.state(), start.periodsLeft(), luck);
        valueAndRegret = isExact() ? value() : 0;
    }

    private boolean isExact() {
        return start.policy().method() == Method.EXACT;
    }

    private double value() {
        return start.policy().forecast(walk.state(), periodsLeft()).expectedCost();
    }

    /** Below zero once it is overdue. */
    int periodsLeft() {
        return start.periodsLeft() - walk.periods();
    }

    boolean isOpen() {
        return walk.openCount() > 0;
    }

    /** Null if it is too large to be valued at prices. */
    @Nullable
    OrderPosition position() {
        OrderProblem problem = start.problem();
        return problem == null ? null : problem.at(walk.state(), periodsLeft());
    }

    /** Its best plan for each request, if it had all capacity from the next period on. */
    List<ExpeditePolicy.Choice> plansAlone() {
        return plans(Requests.Chooser.of(start.policy(), walk.state(), periodsLeft()));
    }

    List<ExpeditePolicy.Choice> plans(Requests.Chooser chooser) {
        return Requests.plans(model, walk.state(), chooser);
    }

    /** Whether a plan goes on with all shared efforts of the last period. */
    boolean continues(int[] next) {
        return Arrays.equals(Requests.requestOf(model, next), Requests.requestOf(model, plan));
    }

    void work(int[] next) {
        if (isExact()) {
            valueAndRegret += start.policy()
                            .choices(walk.state(), periodsLeft(), (activity, option) -> option == next[activity], 1)
                            .get(0)
                            .expectedCost()
                    - value();
        }
        plan = next;
        walk.work(next);
    }

    /**
     * Its cost once it has finished. With exact values, the value at the start plus each period's regret has the same
     * mean as the cost that was met, and far less of the luck.
     */
    double cost() {
        return isExact() ? valueAndRegret : walk.cost();
    }

    boolean endedLate() {
        return start.hasDueDate() && periodsLeft() < 0;
    }

    int periods() {
        return walk.periods();
    }
}
