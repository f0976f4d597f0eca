package dev.hasten.controller.tracking;

import dev.hasten.solver.Model;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/** The activities of an order whose mean durations are those of its model, as {@link EstimatedWork} needs them. */
public record ModelWork(Model model, IntPredicate isWait, IntToLongFunction start) implements EstimatedWork.Work {
    @Override
    public double meanPeriods(int activity) {
        return model.meanPeriods(activity);
    }

    @Override
    public boolean isFixed(int activity) {
        return isWait.test(activity);
    }

    @Override
    public long began(int activity) {
        return start.applyAsLong(activity);
    }
}
