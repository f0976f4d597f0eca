package dev.hasten.controller.expedite;

import dev.hasten.controller.kind.ControllerKind;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;

/** Registers {@code expedite} with the controller. */
public final class ExpediteControl implements ControllerKind {
    @Override
    public String name() {
        return ExpediteModel.KIND;
    }

    @Override
    public Observer observer(Policy policy) {
        return new ExpediteObserver((ExpeditePolicy) policy);
    }

    @Override
    public World world(Policy policy, World.Scenario scenario) {
        return new ExpediteWorld((ExpeditePolicy) policy, scenario);
    }
}
