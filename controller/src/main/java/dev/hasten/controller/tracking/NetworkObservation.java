package dev.hasten.controller.tracking;

import dev.hasten.solver.Model;
import dev.hasten.solver.Network;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongUnaryOperator;

/** An order of a kind whose activities are only ever waiting, open or finished. */
public abstract class NetworkObservation implements Observation {
    protected final Tracking tracking;
    protected final BitSet finished = new BitSet();
    protected final BitSet open = new BitSet();

    private final Network network;
    private final Deadline deadline;

    /** Tracks the order, with {@code wait} and {@code starts} as {@link Tracking} takes them. */
    protected NetworkObservation(
            Model model, IntToDoubleFunction wait, LongUnaryOperator starts, Facts facts, long now) {
        network = model.network();
        tracking = new Tracking(model, wait, starts, facts, now);
        deadline = Deadline.of(model, facts, tracking.finished() == Fact.NEVER ? now : tracking.finished());
        for (int activity = 0; activity < network.size(); activity++) {
            finished.set(activity, tracking.isFinished(activity));
            open.set(activity, tracking.isOpen(activity));
        }
    }

    @Override
    public final long finished() {
        return tracking.finished();
    }

    @Override
    public final Deadline deadline() {
        return deadline;
    }

    /** An open activity has 1 once it has shown a sign, and else 0. */
    @Override
    public Map<String, Integer> state() {
        Map<String, Integer> state = new LinkedHashMap<>();
        open.stream()
                .forEach(activity -> state.put(
                        network.id(activity), tracking.reports(activity).firstSign() == Fact.NEVER ? 0 : 1));
        return state;
    }

    @Override
    public final List<String> assumed() {
        return tracking.assumed();
    }

    @Override
    public long nextAlarm() {
        return tracking.nextAssumption();
    }
}
