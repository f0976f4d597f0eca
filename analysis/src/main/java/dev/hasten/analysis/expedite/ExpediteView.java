package dev.hasten.analysis.expedite;

import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.controller.expedite.ExpediteObserver;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.OwnDurations;
import dev.hasten.solver.expedite.PlannedDurations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shows efforts, and where speeding up begins to pay. */
public final class ExpediteView extends KindView {
    private static final int ROWS = 14;
    private static final int COLUMNS = 24;

    private final ExpeditePolicy policy;

    public ExpediteView(ExpeditePolicy policy) {
        super(policy);
        this.policy = policy;
    }

    @Override
    public Part part(int number) {
        Activity activity = policy.model().activity(number);
        return new Part(
                activity.id(),
                title(number),
                activity.duration() == null ? activity.length() : 0,
                activity.isWait() ? List.of() : activity.options().names());
    }

    @Override
    public boolean isWait(int activity) {
        return policy.model().activity(activity).isWait();
    }

    @Override
    public boolean hasEfforts() {
        return true;
    }

    /** Under a learnt model, these follow the order's own labels and promise. */
    @Override
    protected double[] meanPeriods(Case seen) {
        double[] means = super.meanPeriods(seen);
        if (!policy.model().predictors().isLearnt()) {
            return means;
        }
        @Nullable
        Distribution[] own = new OwnDurations(policy.model(), ExpediteObserver.traits(policy.model(), seen.facts()))
                .given(activity -> Double.NaN, activity -> false);
        for (int number = 0; number < means.length; number++) {
            Distribution duration = own[number];
            if (duration != null) {
                means[number] = policy.model()
                        .activity(number)
                        .lasting(duration, PlannedDurations.NONE)
                        .meanPeriods(0);
            }
        }
        return means;
    }

    @Override
    protected boolean beginsWhenReady() {
        return true;
    }

    @Override
    protected String progress(Case seen, int activity, int units) {
        boolean upgraded = seen.order().offers().stream()
                .anyMatch(offer -> offer.activity().equals(network.id(activity))
                        && offer.buyBy() == null
                        && (offer.bought() || offer.purchase() != null));
        int length = upgraded ? 0 : part(activity).length();
        return length > 0 ? units + " of " + length + " done" : "under way";
    }

    @Override
    public Page page(Findings findings) {
        double length = model.criticalPath();
        int rows = (int) Math.min(ROWS, Math.ceil(length));
        int mostLeft = model.due().isEmpty() ? 0 : (int) Math.max(model.due().getAsInt(), Math.ceil(1.3 * length));
        int step = 1 + mostLeft / (policy.method() == Method.EXACT ? COLUMNS : COLUMNS / 2);
        List<Integer> periodsLeft = IntStream.rangeClosed(0, mostLeft / step)
                .mapToObj(column -> column * step)
                .toList();
        List<String> names = new ArrayList<>();
        List<List<Number>> cells = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            int[] state = usualState(length * row / rows);
            int[] open = policy.model().open(state);
            names.add(Page.percent((double) row / rows) + "  "
                    + Arrays.stream(open).mapToObj(this::title).collect(Collectors.joining(", ")));
            for (int column = 0; column < periodsLeft.size() && open.length > 0; column++) {
                cells.add(List.of(column, row, extraSpend(open, policy.plan(state, periodsLeft.get(column)))));
            }
        }
        return super.page(findings)
                .heading("Where expediting begins to pay")
                .text("Each row is a point on an order's usual course. A number is what the policy spends in"
                        + " the next period on upgrades and dearer efforts. Where there"
                        + " is none, speeding up does not pay.")
                .chart(
                        "Extra spending by progress and periods left",
                        new Page.Chart(
                                "map",
                                "Periods left",
                                "",
                                names,
                                Map.of(
                                        "columns",
                                        mostLeft == 0 ? List.of("any") : periodsLeft,
                                        "Extra spending",
                                        cells)));
    }

    /** The state at a time, if each activity starts as soon as it can and takes its mean time. */
    private int[] usualState(double time) {
        double[] ends = new double[network.size()];
        int[] state = new int[ends.length];
        for (int number : network.order()) {
            Activity activity = policy.model().activity(number);
            double start = Arrays.stream(network.predecessors(number))
                    .mapToDouble(before -> ends[before])
                    .max()
                    .orElse(0);
            ends[number] = start + model.meanPeriods(number);
            int unitsDone = Math.max(0, Math.min(activity.length() - 1, (int) ((time - start) * usualRate(number))));
            state[number] = time >= ends[number] ? activity.finished() : unitsDone;
        }
        return state;
    }

    /** The units that an activity gains in a period at the usual effort. */
    private double usualRate(int number) {
        Activity activity = policy.model().activity(number);
        if (activity.duration() == null) {
            return activity.length() / model.meanPeriods(number);
        }
        return activity.efforts().isEmpty() ? 0 : activity.efforts().get(0).speed();
    }

    /** What a plan costs in one period beyond the usual efforts, fees included. */
    private double extraSpend(int[] open, int[] plan) {
        double spend = Arrays.stream(open)
                .mapToDouble(number -> {
                    Activity activity = policy.model().activity(number);
                    return Math.max(
                            0, activity.cost(plan[number]) + activity.options().fee(plan[number]) - activity.cost(0));
                })
                .sum();
        return Figures.round(spend, 3);
    }
}
