package dev.hasten.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.KindView;
import dev.hasten.schemas.Durations;
import dev.hasten.solver.Estimate;
import dev.hasten.solver.Model;
import dev.hasten.solver.Objective;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Size;

/** What {@code check} and {@code solve} say of a model, in the terms of its kind. */
public final class ModelReports {
    private ModelReports() {}

    /** The report of {@code check}, for a solver that may use so many bytes of memory. */
    public static Report checked(Model model, long memory) {
        Size size = model.size();
        boolean fits = size.bytes() <= (double) memory;
        Report report = new Report(model)
                .add("activities", model.network().size())
                .add("links", model.network().links())
                .add("criticalPath", model.criticalPath())
                .add("states", Report.whole(size.states()))
                .add("finishedSets", Report.whole(size.finishedSets()))
                .add("bytes", Report.whole(size.bytes()))
                .add("countCutShort", size.lowerBound())
                .add("fits", fits);
        describeWork(model, report);
        if (model.objective() != Objective.WORST_TARDINESS) {
            String currency = model.timing().reporting().currency();
            report.say("Currency", requireNonNullElse(currency, "none; a line such as `currency: EUR` names it"));
        }
        return report.say(
                        "Size",
                        size.describeStates() + ", which need " + (size.lowerBound() ? "at least " : "about ")
                                + Size.describeBytes(size.bytes()) + " of memory")
                .say("Can be solved", solvability(size, fits));
    }

    private static void describeWork(Model model, Report report) {
        if (model.isPooled()) {
            report.say("Period", KindView.span(model, 1));
        } else if (!model.kind().equals("ssp")) {
            report.say(
                            "Activities",
                            Page.count(model.network().size()) + ", with "
                                    + Words.count(model.network().links(), "link"))
                    .say("Critical path", KindView.span(model, model.criticalPath()) + ", at mean durations");
        }
        model.due().ifPresent(due -> report.say("Due", KindView.span(model, due) + " after an order opens"));
    }

    private static String solvability(Size size, boolean fits) {
        if (!fits) {
            return "approximately, since an exact solution needs more memory than Java has here";
        }
        return size.lowerBound()
                ? "perhaps exactly, and otherwise approximately"
                : "exactly, in the memory that Java has here";
    }

    /** The report of {@code solve}. */
    public static Report solved(Policy policy, double seconds) {
        Model model = policy.model();
        Size size = policy.size();
        Report report = new Report(model)
                .add("method", "Method", policy.methodName())
                .add(
                        "value",
                        model.objective().words(),
                        policy.value(),
                        Double.isFinite(policy.value())
                                ? valueOf(model, policy.value()) + meaning(model)
                                : "none: it grows without end")
                .add("states", "States", Report.whole(size.states()), size.describe(size.states()))
                .add("countCutShort", size.lowerBound())
                .add("seconds", "Solved in", seconds, Words.number(seconds) + " s");
        policy.estimate().ifPresent(estimate -> addEstimate(model, estimate, report));
        return report;
    }

    private static void addEstimate(Model model, Estimate estimate, Report report) {
        report.add("standardError", estimate.standardError());
        // A standard error of zero means that the value was not simulated. It does not mean that the value is exact.
        if (estimate.standardError() > 0 && Double.isFinite(estimate.standardError())) {
            report.say("Standard error", valueOf(model, estimate.standardError()) + ", since the value is simulated");
        }
        String side = model.objective().greaterIsBetter() ? "Upper bound" : "Lower bound";
        report.add("bound", side, estimate.bound(), valueOf(model, estimate.bound()) + ", proven");
    }

    private static String valueOf(Model model, double value) {
        return model.objective() == Objective.WORST_TARDINESS
                ? KindView.span(model, value)
                : Words.amount(value, model.timing().reporting().currency());
    }

    private static String meaning(Model model) {
        return switch (model.objective()) {
            case COST, NET_PRESENT_VALUE -> " for each order, if the advice is followed";
            case WORST_TARDINESS -> " late on average, if delays coincide in the worst way";
            case COST_RATE, PROFIT_RATE ->
                " in the long run; a period is "
                        + Durations.format(model.timing().period());
        };
    }
}
