package dev.hasten.solver.npv;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Performance;
import dev.hasten.solver.internal.Draws;
import java.util.BitSet;
import java.util.Map;

/** One project sampled from a model. Its durations are fixed by the seed and its number. Times are in periods. */
public final class SimulatedProject {
    private final NpvModel model;
    private final Draws draws;
    private final BitSet finished;
    private final BitSet open;
    private final BitSet running = new BitSet();
    private final double[] ends;
    private Map<Integer, Distribution> durations = Map.of();
    private double now;
    private double value;

    public SimulatedProject(NpvModel model, long seed, int number) {
        this(model, seed, number, new BitSet());
    }

    /** A project of which some activities have finished. */
    public SimulatedProject(NpvModel model, long seed, int number, BitSet finished) {
        this.model = model;
        this.finished = (BitSet) finished.clone();
        draws = Draws.ofRun(seed, number);
        open = model.network().open(finished);
        ends = new double[model.network().size()];
    }

    /** Draws some activities' durations from other distributions than the model's. */
    SimulatedProject lasting(Map<Integer, Distribution> others) {
        durations = others;
        return this;
    }

    /** The time of the last thing that happened. */
    public double now() {
        return now;
    }

    /** Runs the project to its end, or until the rule abandons it. */
    public SimulatedProject follow(StartRule rule) {
        while (!open.isEmpty()) {
            int next = open.stream()
                    .filter(activity ->
                            !running.get(activity) && model.activity(activity).isAutomatic())
                    .findFirst()
                    .orElse(-1);
            if (next >= 0) {
                start(next, now);
                continue;
            }
            if (running.stream().noneMatch(activity -> ends[activity] <= now)) {
                rule.work(finished, open, running).stream().boxed().toList().forEach(activity -> start(activity, now));
            }
            for (int activity = running.nextSetBit(0); activity >= 0; activity = running.nextSetBit(activity + 1)) {
                next = next < 0 || ends[activity] < ends[next] ? activity : next;
            }
            if (next < 0) {
                break;
            }
            finish(next);
        }
        return this;
    }

    /** Starts an activity unless it runs, pays for it, and returns when it will end. */
    public double start(int activity, double time) {
        if (!open.get(activity)) {
            throw new IllegalArgumentException(model.network().id(activity) + " cannot start: it is not open.");
        }
        if (!running.get(activity)) {
            NpvModel.Activity task = model.activity(activity);
            double rate = model.terms().discount();
            double periods = task.isWait() ? task.mean() : task.mean() * draws.exponential(activity, 0);
            Distribution known = durations.get(activity);
            periods = known == null ? periods : known.quantile(draws.uniform(activity, 0));
            value += StrictMath.exp(-rate * time)
                    * (task.cash()
                            + task.cashRate() * (rate == 0 ? periods : -StrictMath.expm1(-rate * periods) / rate));
            ends[activity] = time + periods;
            running.set(activity);
            cutLeads(activity);
        }
        return ends[activity];
    }

    /**
     * A lead is a wait that is over, at the latest, when its anchor ends. The two start at the same time, so this is
     * called for whichever starts second.
     */
    private void cutLeads(int started) {
        int anchor = model.anchors().of(started) >= 0 ? model.anchors().of(started) : started;
        for (int wait : model.anchors().waitsOn(anchor)) {
            if (model.anchors().isLead(wait) && running.get(wait) && running.get(anchor)) {
                ends[wait] = Math.min(ends[wait], ends[anchor]);
            }
        }
    }

    /** Ends a running activity at its time. */
    public void finish(int activity) {
        now = Math.max(now, ends[activity]);
        running.clear(activity);
        model.network().finish(activity, finished, open);
        value += open.isEmpty()
                ? model.terms().payoff() * StrictMath.exp(-model.terms().discount() * now)
                : 0;
    }

    /** Whether an activity has started and not finished. */
    public boolean isRunning(int activity) {
        return running.get(activity);
    }

    /** The open activities that have not started. */
    public int[] waiting() {
        return open.stream().filter(activity -> !running.get(activity)).toArray();
    }

    public boolean isFinished() {
        return open.isEmpty();
    }

    /** The net present value of all cash flows so far. */
    public double value() {
        return value;
    }

    /** Counts this project. */
    public void addTo(Performance.Tally tally) {
        tally.add(value, false, now);
    }
}
