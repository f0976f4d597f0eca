package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.SimulatedProject;
import dev.hasten.solver.npv.StartRule;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A policy for networks too wide for one table: a rule, with its simulated value. It abandons a project that has not
 * begun if that value is not above zero.
 */
public final class ApproximateNpv extends SolvedPolicy<NpvModel> implements NpvPolicy {
    /** The first byte of a stored policy says which rule it has. The byte 1 is taken by {@link ExactNpv}. */
    private static final int SLACK = 0;

    private static final int PARTS = 2;
    private static final int EARLY = 3;
    private static final int LINKED = 4;
    private static final long SEED = 0x4E5058;

    /** The activities to simulate for one forecast. */
    private static final double FORECASTING = 1e4;

    private final StartRule rule;
    private final double value;
    private final Estimate estimate;

    /** The rule is a {@link TableRule}, a {@link SlackRule} or {@link StartRule#EARLY}. */
    ApproximateNpv(NpvModel model, StartRule rule, double value, Estimate estimate) {
        super(model, Method.APPROXIMATE);
        this.rule = rule;
        this.value = value;
        this.estimate = estimate;
    }

    @Override
    public void prepare(Progress progress) {
        if (rule instanceof TableRule byTables) {
            byTables.tables().fill(SolveOptions.defaults().withProgress(progress));
        }
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        boolean abandons = model.terms().abandon() && value <= 0 && areAutomatic(running) && areAutomatic(finished);
        return abandons ? (BitSet) running.clone() : rule.work(finished, open, running);
    }

    private boolean areAutomatic(BitSet activities) {
        return activities.stream().allMatch(activity -> model.activity(activity).isAutomatic());
    }

    @Override
    public Forecast forecast(BitSet finished, BitSet running) {
        Forecast simulated = simulate(model, this, rule instanceof TableRule guide ? guide : null, finished, running);
        double expected = finished.isEmpty() && running.isEmpty() ? value : simulated.value();
        return new Forecast(expected, expected - (simulated.value() - simulated.earlyValue()));
    }

    /** The mean values of a rule and of starting early, from a state and on the same draws. */
    static Forecast simulate(
            NpvModel model, StartRule rule, @Nullable TableRule guide, BitSet finished, BitSet running) {
        double value = 0;
        double earlyValue = 0;
        int runs = runs(model, guide, FORECASTING);
        for (int run = 0; run < runs; run++) {
            SimulatedProject project = new SimulatedProject(model, SEED, run, finished);
            running.stream().forEach(activity -> project.start(activity, 0));
            value += LowVarianceRun.value(project, rule, guide) / runs;
            earlyValue += LowVarianceRun.value(new SimulatedProject(model, SEED, run, finished), StartRule.EARLY, guide)
                    / runs;
        }
        return new Forecast(value, earlyValue);
    }

    /**
     * How many runs fit in some work. The work is counted in simulated activities of a small project without tables.
     */
    static int runs(NpvModel model, @Nullable TableRule guide, double activities) {
        double size = model.network().size();
        double lookUps = guide == null ? 1 : 1 + guide.tables().count() / 8.0;
        return (int) Math.max(4, activities / size / Math.max(1, size / 300) / lookUps);
    }

    @Override
    public int affordableRuns() {
        return rule instanceof TableRule guide ? runs(model, guide, 1e7) : Integer.MAX_VALUE;
    }

    @Override
    public boolean isExact(BitSet finished, BitSet running) {
        return false;
    }

    @Override
    public double value() {
        return value;
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(estimate);
    }

    @Override
    public List<String> inWords() {
        return rule.equals(StartRule.EARLY) && (value > 0 || !model.terms().abandon())
                ? List.of("Start everything as early as it can: in simulation, nothing that was tried did better.")
                : List.of();
    }

    @Override
    public int fileFormat() {
        return rule instanceof SlackRule ? model.fileFormat() : 2;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        if (rule instanceof SlackRule slack) {
            out.writeByte(SLACK);
            Binary.writeDoubles(out, slack.width, slack.shift);
        } else if (rule instanceof PartsRule parts) {
            out.writeByte(PARTS);
            parts.tables().division.write(out);
            Binary.writeDoubles(out, parts.sideWeight(), parts.caution());
        } else if (rule instanceof LinkedRule linked) {
            out.writeByte(LINKED);
            linked.links.write(out);
        } else {
            out.writeByte(EARLY);
        }
        Binary.writeDoubles(out, value, estimate.standardError(), estimate.bound());
    }

    /** Reads what {@link #write} wrote, given its first byte. */
    public static NpvPolicy read(NpvModel model, int form, DataInput in) throws IOException {
        StartRule rule = switch (form) {
            case SLACK -> new SlackRule(model, in.readDouble(), in.readDouble());
            case PARTS -> new PartsRule(new PartTables(model, Division.read(in)), in.readDouble(), in.readDouble());
            case LINKED -> new LinkedRule(model, AddedLinks.read(in));
            case EARLY -> StartRule.EARLY;
            default -> throw new ModelException("This version lacks the policy's method. Upgrade Hasten.");
        };
        return new ApproximateNpv(model, rule, in.readDouble(), new Estimate(in.readDouble(), in.readDouble()));
    }
}
