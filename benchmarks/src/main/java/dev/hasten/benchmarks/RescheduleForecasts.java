package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import dev.hasten.solver.reschedule.SimulatedSchedule;

/** Whether the planner by simulation, with no tables to help it, expects the cost that it then spends. */
final class RescheduleForecasts {
    private static final int PROJECTS = 10;
    private static final int RUNS = 300;
    private static final int PERIOD = 2;

    private RescheduleForecasts() {}

    static void measure(Terminal terminal) {
        double planned = 0;
        double stated = 0;
        double spent = 0;
        double variance = 0;
        for (int seed = 0; seed < PROJECTS; seed++) {
            RescheduleModel model = Rescheduling.generated(6 + seed % 5, 500 + seed);
            ReschedulePolicy policy = model.solve(
                    SolveOptions.defaults().withMethod(Method.APPROXIMATE).withMemory(0));
            Mean surprise = new Mean();
            for (int run = 0; run < RUNS; run++) {
                SimulatedSchedule project = new SimulatedSchedule(model, 99, run);
                double[] then = new double[3];
                project.follow(situation -> {
                    if (project.now() == PERIOD) {
                        then[0] = project.cost();
                        then[1] = policy.advise(situation).cost();
                        then[2] = policy.expectedCost(situation);
                    }
                    return policy.advise(situation);
                });
                planned += then[1] / RUNS;
                stated += then[2] / RUNS;
                spent += (project.cost() - then[0]) / RUNS;
                surprise.add(project.cost() - then[0] - then[2]);
            }
            variance += surprise.standardError() * surprise.standardError();
        }
        StreamSpeed.ratio(terminal, "Cost from period 2", "spent", spent, "the planner's own", planned);
        StreamSpeed.ratio(terminal, "Cost from period 2", "spent", spent, "expectedCost", stated);
        terminal.line("The ratios' standard error is " + Benchmarks.figure(Math.sqrt(variance) / spent) + ".");
    }
}
