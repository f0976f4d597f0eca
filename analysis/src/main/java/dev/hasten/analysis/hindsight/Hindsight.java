package dev.hasten.analysis.hindsight;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Model;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Tallies a replay's status records and decisions against how its orders ended. It holds only the open orders. */
public final class Hindsight {
    /** The late chance from which an order counts as flagged. */
    static final double WARNING = 0.5;

    final Catalog catalog;
    final boolean shadow;
    final Calibration atOpening = new Calibration();
    final Calibration atHalf = new Calibration();
    final Map<String, OrderTrace> open = new HashMap<>();
    final Map<Place, Delay> delays = new HashMap<>();
    final Map<String, Long> advice = new TreeMap<>();

    /** For each late order, the days before its due time at which it was flagged; below zero if it was not by then. */
    final List<Double> notice = new ArrayList<>();

    long finished;
    long cancelled;
    long falseAlarms;
    double saving;

    record Place(String model, String activity) {}

    /** One activity's part in the late orders whose end it helped to decide. */
    static final class Delay {
        long orders;
        double taken;
        double usual;
        double days;
    }

    /** In {@code shadow} nobody followed the advice, so the unaided forecasts are judged. */
    public Hindsight(Catalog catalog, boolean shadow) {
        this.catalog = catalog;
        this.shadow = shadow;
    }

    /** Takes the next decision. */
    public void accept(Decision decision) {
        decision.commands().forEach(command -> advice.merge(command.action(), 1L, Long::sum));
    }

    /** Takes the next status record. An order that is opened again after its end is not counted again. */
    public void accept(Status status) {
        Snapshot order = status.snapshot();
        Model model = catalog.policy(order.policy()).policy().model();
        if (order.sequence() == 1 && order.pool() == null && !open.containsKey(order.order())) {
            open.put(order.order(), new OrderTrace(model, shadow ? "unaidedLateChance" : "lateChance", order));
        }
        OrderTrace course = open.get(order.order());
        if (course == null) {
            return;
        }
        course.follow(order);
        if (order.phase() != Phase.OPEN) {
            open.remove(order.order());
            cancelled += order.phase() == Phase.CANCELLED ? 1 : 0;
        }
        if (order.phase() == Phase.FINISHED) {
            judge(order, course, model);
        }
    }

    private void judge(Snapshot order, OrderTrace course, Model model) {
        finished++;
        saving += course.saving;
        Instant due = order.due();
        if (due == null) {
            return;
        }
        boolean late = requireNonNull(order.ended()).isAfter(due);
        atOpening.add(course.atOpening, late);
        atHalf.add(course.atHalf, late);
        if (!late) {
            falseAlarms += course.warned == Fact.NEVER ? 0 : 1;
            return;
        }
        double day = (double) Duration.ofDays(1).toMillis();
        notice.add(course.warned == Fact.NEVER ? -1 : (double) (due.toEpochMilli() - course.warned) / day);
        double daysPerPeriod = (double) model.timing().period().toMillis() / day;
        course.decidingChain().forEach((activity, periods) -> {
            Delay delay = delays.computeIfAbsent(
                    new Place(model.name(), model.network().id(activity)), place -> new Delay());
            delay.orders++;
            delay.taken += periods * daysPerPeriod;
            delay.usual = model.meanPeriods(activity) * daysPerPeriod;
            delay.days += Math.max(0, periods * daysPerPeriod - delay.usual);
        });
    }
}
