package dev.hasten.controller.admission;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.kind.PoolWorld;
import dev.hasten.controller.tracking.PoolObserver;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Performance;
import dev.hasten.solver.admission.AdmissionModel;
import dev.hasten.solver.admission.AdmissionPolicy;
import dev.hasten.solver.admission.SimulatedBottleneck;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** A bottleneck sampled from a model, which plans, accepts and works as it is told. */
public final class AdmissionWorld extends PoolWorld {
    private final AdmissionModel model;
    private final SimulatedBottleneck bottleneck;
    private final Map<String, SimulatedBottleneck.Order> open = new HashMap<>();
    private final Set<String> planned = new HashSet<>();

    public AdmissionWorld(AdmissionPolicy policy, Scenario scenario) {
        super(policy.model(), scenario);
        model = policy.model();
        bottleneck = new SimulatedBottleneck(model, scenario.orders(), scenario.seed());
    }

    @Override
    protected double step() {
        SimulatedBottleneck.Change change = bottleneck.step();
        if (change == null) {
            return Double.NaN;
        }
        SimulatedBottleneck.Order order = change.order();
        if (change.arrived()) {
            open.put(order.name(), order);
            report(order.name(), EventType.OPENED)
                    .with(
                            "orderType",
                            model.families().get(model.familyOf(order.type())).id());
        } else {
            end(order, EventType.COMPLETED).with("activity", AdmissionObserver.WORK);
        }
        return bottleneck.now();
    }

    private Event.Builder end(SimulatedBottleneck.Order order, EventType type) {
        open.remove(order.name());
        planned.remove(order.name());
        return report(order.name(), type);
    }

    @Override
    public void obey(Decision decision) {
        for (Command command : decision.commands()) {
            SimulatedBottleneck.Order order = requireNonNull(open.get(command.order()));
            switch (command.action()) {
                case PoolObserver.REJECT -> end(order, EventType.CANCELLED);
                case AdmissionObserver.PLAN -> plan(order, true);
                case AdmissionObserver.ACCEPT -> {
                    plan(order, false);
                    bottleneck.accept(order);
                }
                case Command.START -> {
                    bottleneck.start(order);
                    report(order.name(), EventType.STARTED).with("activity", AdmissionObserver.WORK);
                }
                default -> bottleneck.setOvertime(command.action().equals(AdmissionObserver.OVERTIME));
            }
        }
    }

    private void plan(SimulatedBottleneck.Order order, boolean before) {
        if (planned.add(order.name())) {
            bottleneck.plan(order, before);
            report(order.name(), EventType.CHANGED)
                    .with("orderType", model.types().get(order.type()).id());
        }
    }

    @Override
    public Performance result() {
        return bottleneck.result(Performance.OURS);
    }
}
