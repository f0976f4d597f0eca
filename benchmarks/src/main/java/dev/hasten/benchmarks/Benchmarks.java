package dev.hasten.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.Models;
import dev.hasten.solver.expedite.ExpediteModel;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** Runs benchmarks by name, from the project's root. */
public final class Benchmarks {
    private static final Map<String, Consumer<Terminal>> ALL = new TreeMap<>();

    static {
        ALL.put("baselines", SolverSpeed::againstBaselines);
        ALL.put("scaling", SolverSpeed::scaling);
        ALL.put("listing", SolverSpeed::listing);
        ALL.put("lookup", LookUp::measure);
        ALL.put("gap", Approximation::gaps);
        ALL.put("lever-gap", Approximation::leverGaps);
        ALL.put("awkward-gap", Approximation::awkwardGaps);
        ALL.put("values", OwnValues::measure);
        ALL.put("wide", Approximation::wide);
        ALL.put("throughput", StreamSpeed::throughput);
        ALL.put("history", StreamSpeed::history);
        ALL.put("million", StreamSpeed::million);
        ALL.put("tower", StreamSpeed::tower);
        ALL.put("source", SourceSpeed::measure);
        ALL.put("delay", StreamSpeed::delay);
        ALL.put("syncing", StreamSpeed::syncing);
        ALL.put("replay", StreamSpeed::replay);
        ALL.put("npv", NpvSpeed::againstBaseline);
        ALL.put("npv-gap", NpvSpeed::gaps);
        ALL.put("npv-awkward", NpvGaps::awkward);
        ALL.put("npv-awkward-large", NpvGaps::awkwardAndLarge);
        ALL.put("portfolio", Shops::againstBaseline);
        ALL.put("portfolio-gap", Shops::gaps);
        ALL.put("portfolio-large", Shops::large);
        ALL.put("portfolio-awkward", ShopGaps::portfolio);
        ALL.put("portfolio-approximations", Shops::approximations);
        ALL.put("risk", RiskSpeed::againstBaseline);
        ALL.put("risk-large", RiskSpeed::large);
        ALL.put("reschedule-reach", Rescheduling::reach);
        ALL.put("reschedule-gap", ReschedulingGaps::measure);
        ALL.put("reschedule-tree-reach", Rescheduling::treeReach);
        ALL.put("reschedule-psplib", Rescheduling::psplib);
        ALL.put("reschedule-speed", Rescheduling::speed);
        ALL.put("reschedule-forecast", RescheduleForecasts::measure);
        ALL.put("plans", OwnPlans::measure);
        ALL.put("shared-gap", SharedCapacity::gaps);
        ALL.put("shared-forecast", SharedCapacity::forecasts);
        ALL.put("shared-speed", SharedCapacity::speed);
    }

    private Benchmarks() {}

    /** Takes the names of benchmarks. */
    public static void main(String[] names) {
        Terminal terminal = new Terminal(System.out, System.err, false);
        if (names.length == 0 || !ALL.keySet().containsAll(List.of(names))) {
            terminal.note("Name one or more of: " + String.join(", ", ALL.keySet()));
            System.exit(2);
        }
        for (String name : names) {
            terminal.line(name + ", on " + Runtime.getRuntime().availableProcessors() + " cores with Java "
                    + Runtime.version());
            requireNonNull(ALL.get(name)).accept(terminal);
            terminal.line("");
            terminal.flush();
        }
    }

    /** One of the models in {@code benchmarks/models}. */
    static ExpediteModel model(String name) {
        return (ExpediteModel) Models.read(Path.of("benchmarks", "models", name + ".yaml"));
    }

    /** The median seconds of some work, which is first repeated for two seconds so that it is compiled. */
    static double seconds(Runnable work) {
        double[] times = new double[0];
        for (double patience : new double[] {2, 3}) {
            DoubleStream.Builder taken = DoubleStream.builder();
            for (double total = 0; total < patience; ) {
                double time = once(work);
                taken.add(time);
                total += time;
            }
            times = taken.build().sorted().toArray();
            if (times[0] > 20) {
                break;
            }
        }
        return times[times.length / 2];
    }

    /** The seconds that some work takes. */
    static double once(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    /** A number to three significant digits. */
    static String figure(double value) {
        return new BigDecimal(value).round(new MathContext(3)).toPlainString();
    }
}
