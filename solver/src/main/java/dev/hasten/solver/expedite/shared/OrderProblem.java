package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.PlannedDurations;
import dev.hasten.solver.expedite.internal.SmallPolicy;
import dev.hasten.solver.expedite.internal.format.ExpediteFormat;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** What is left of one order at its own costs: its graph, what each plan costs, and its policy if it were alone. */
public final class OrderProblem {
    final ExpediteModel model;
    final OrderGraph graph;
    final SmallPolicy alone;

    /** By plan, fees included; infinite if the order cannot have it. */
    final double[] costs;

    /** The problem of a model, given the graph of its shape. */
    public OrderProblem(ExpediteModel model, OrderGraph graph) {
        this.model = model;
        this.graph = graph;
        alone = new SmallPolicy(model, graph.states);
        costs = alone.planCosts();
    }

    /** Writes what a model's problem depends on, and nothing else of it. */
    public static void write(ExpediteModel model, DataOutput out) throws IOException {
        List<Activity> activities = model.activities().stream()
                .map(activity -> new Activity(
                        activity.id(),
                        "",
                        activity.after(),
                        activity.length(),
                        activity.duration(),
                        activity.efforts(),
                        PlannedDurations.NONE,
                        activity.upgrades()))
                .toList();
        Timing timing =
                Timing.of(model.timing().period()).sequenced(model.timing().sequencing());
        ExpediteFormat.writeModel(
                new ExpediteModel("order", timing, model.costs(), model.due(), activities).within(model.capacities()),
                out);
    }

    /** Reads what {@link #write} wrote. */
    public static ExpediteModel read(DataInput in) throws IOException {
        return ExpediteFormat.readModel(in);
    }

    /** About the memory that it comes to hold, without its graph. */
    public long bytes() {
        return alone.bytes();
    }

    /** The order in a state that is not finished. */
    public OrderPosition at(int[] state, int periodsLeft) {
        return new OrderPosition(this, graph.states.indexOf(state), periodsLeft);
    }
}
