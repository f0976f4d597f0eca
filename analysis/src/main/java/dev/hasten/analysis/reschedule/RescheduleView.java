package dev.hasten.analysis.reschedule;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.controller.reschedule.Periods;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Shows the booked starts as a Gantt chart. */
public final class RescheduleView extends KindView {
    private final ReschedulePolicy policy;

    public RescheduleView(ReschedulePolicy policy) {
        super(policy);
        this.policy = policy;
    }

    @Override
    public Findings findings(Findings.Wishes wishes) {
        return BaselineFindings.of(policy);
    }

    @Override
    public boolean isWait(int activity) {
        return policy.model().activity(activity).isWait();
    }

    @Override
    public void show(Case seen, Page page) {
        Snapshot order = seen.order();
        Periods periods = new Periods(model.timing(), order.opened().toEpochMilli());
        int now = periods.reviewed(order.time().toEpochMilli());
        List<String> names = new ArrayList<>();
        List<Integer> starts = new ArrayList<>();
        List<Double> worked = new ArrayList<>();
        List<Double> ahead = new ArrayList<>();
        order.baseline().entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .forEach(booking -> {
                    int activity = network.indexOf(booking.getKey());
                    int start = periods.ofStart(booking.getValue().toEpochMilli());
                    long completed = seen.facts().reports(booking.getKey()).completed();
                    int age = order.state().getOrDefault(booking.getKey(), 0);
                    names.add(title(activity));
                    starts.add(start);
                    if (completed != Fact.NEVER) {
                        worked.add((double) Math.max(1, periods.ofEnd(completed) - start));
                        ahead.add(0.0);
                    } else if (seen.status().assumed().contains(booking.getKey())) {
                        worked.add(model.meanPeriods(activity));
                        ahead.add(0.0);
                    } else {
                        worked.add((double) age);
                        ahead.add(Figures.round(periodsLeft(activity, age), 3));
                    }
                });
        if (!names.isEmpty()) {
            Map<String, List<?>> bars = new LinkedHashMap<>();
            bars.put("Start", starts);
            bars.put("Worked", worked);
            bars.put("Expected", ahead);
            page.heading("Booked starts")
                    .chart(
                            "Gantt chart of the booked starts",
                            new Page.Chart(
                                    "gantt",
                                    "Periods from the opening",
                                    "",
                                    names,
                                    bars,
                                    Map.of("Now", now, "Due", now + requireNonNullElse(order.periodsLeft(), 0))));
        }
        super.show(seen, page);
    }

    /** The periods that an activity is expected to go on for, once it has run for so many. */
    private double periodsLeft(int activity, int age) {
        if (age == 0) {
            return model.meanPeriods(activity);
        }
        return Math.max(
                1, policy.model().activity(activity).duration().beyond(age).mean());
    }
}
