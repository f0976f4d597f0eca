package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.internal.WorkerThreads;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs passes over all cells, on several threads.
 *
 * <p>A cost table holds minus the waiting cost for the finished order. Every period can then be charged for waiting,
 * and the one that ends the order gets it back.
 */
final class Passes implements AutoCloseable {
    private static final int STATES_WORTH_SHARING = 2000;
    private static final double CONVERGED = 1e-9;

    private final ExpediteModel model;
    private final Cells cells;
    private final Axis[] axes;
    private final WorkerThreads<Sweep> workers;
    private final Progress progress;
    private final String stage;
    private final long expected;
    private final AtomicLong done = new AtomicLong();

    /** Prepares for about so many passes. */
    Passes(ExpediteModel model, Cells cells, Axis[] axes, SolveOptions options, String stage, int passes) {
        this.model = model;
        this.cells = cells;
        this.stage = stage;
        workers = new WorkerThreads<>(
                options.threads(), () -> new Sweep(model, cells, axes, options.memory() / 2 / options.threads()));
        this.axes = axes;
        progress = options.progress();
        expected = (long) passes * (cells.states() - 1);
    }

    /** The cost to come when no periods are left, so that every further one is late. */
    double[] lateCosts(Pass.Goal goal, @Nullable PlanTable plans) {
        double[] table = costTable();
        Pass pass = new Pass(goal, model.costs().waiting() + model.costs().late(), table, table, plans);
        for (int depth = cells.depths() - 2; depth >= 0; depth--) {
            run(pass, cells.firstCell(depth), cells.firstCell(depth + 1));
        }
        for (int state = 0; state < table.length - 1 && model.costs().missed() > 0; state++) {
            table[state] += model.costs().missed();
        }
        return table;
    }

    /** The cost to come with one more period left than in the given table. */
    double[] earlierCosts(Pass.Goal goal, double[] later, @Nullable PlanTable plans) {
        double[] table = costTable();
        run(new Pass(goal, model.costs().waiting(), later, table, plans), 0, cells.count() - 1);
        return table;
    }

    /** The chance of ending late with one more period left, under the given plans or else the usual ones. */
    double[] earlierChances(double[] later, @Nullable PlanTable plans) {
        double[] table = new double[cells.states()];
        Pass.Goal goal = plans == null ? Pass.Goal.USUAL_CHANCE : Pass.Goal.PLANNED_CHANCE;
        run(new Pass(goal, 0, later, table, plans), 0, cells.count() - 1);
        return table;
    }

    /**
     * Whether one more period left changes no cost by a relative 1e-9. Where work is free the costs fall towards zero
     * for ever, so those below a millionth of a late period are measured against that.
     */
    boolean converged(double[] later, double[] earlier) {
        double floor = 1e-6 * (model.costs().late() + model.costs().missed());
        for (int state = 0; state < later.length; state++) {
            if (Math.abs(later[state] - earlier[state]) > CONVERGED * Math.max(floor, Math.abs(earlier[state]))) {
                return false;
            }
        }
        return true;
    }

    private double[] costTable() {
        double[] table = new double[cells.states()];
        table[table.length - 1] = -model.costs().waiting();
        return table;
    }

    private void run(Pass pass, int from, int to) {
        boolean share = cells.firstState(to) - cells.firstState(from) >= STATES_WORTH_SHARING;
        Queue<Blocks> large = new ConcurrentLinkedQueue<>();
        workers.run(from, to, share, (sweep, cell) -> {
            if (cells.firstState(cell + 1) - cells.firstState(cell) < Blocks.LARGE) {
                advanced(sweep.run(pass, cell));
            } else {
                large.add(new Blocks(cells, axes, cell));
            }
        });
        int waves = large.stream().mapToInt(Blocks::waves).max().orElse(0);
        List<Consumer<Sweep>> jobs = new ArrayList<>();
        for (int wave = 0; wave < waves; wave++) {
            for (Blocks blocks : large) {
                blocks.wave(wave)
                        .forEach(
                                block -> jobs.add(sweep -> advanced(sweep.run(pass, blocks.cell, blocks.open, block))));
            }
            if (pass.inPlace() || wave == waves - 1) {
                workers.run(0, jobs.size(), true, (sweep, job) -> jobs.get(job).accept(sweep));
                jobs.clear();
            }
        }
    }

    private void advanced(int states) {
        long now = done.addAndGet(states);
        progress.report(stage, now, Math.max(expected, now));
    }

    @Override
    public void close() {
        workers.close();
    }
}
