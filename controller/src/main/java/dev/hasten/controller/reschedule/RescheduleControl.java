package dev.hasten.controller.reschedule;

import dev.hasten.controller.kind.ControllerKind;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;

/** Registers {@code reschedule} with the controller. */
public final class RescheduleControl implements ControllerKind {
    @Override
    public String name() {
        return RescheduleModel.KIND;
    }

    @Override
    public Observer observer(Policy policy) {
        return new RescheduleObserver((ReschedulePolicy) policy);
    }

    @Override
    public World world(Policy policy, World.Scenario scenario) {
        return new RescheduleWorld((ReschedulePolicy) policy, scenario);
    }
}
