package dev.hasten.controller.ssp;

import dev.hasten.controller.kind.ControllerKind;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.ssp.SspModel;
import dev.hasten.solver.ssp.SspPolicy;

/** Registers {@code ssp} with the controller. */
public final class SspControl implements ControllerKind {
    @Override
    public String name() {
        return SspModel.KIND;
    }

    @Override
    public Observer observer(Policy policy) {
        return new SspObserver((SspPolicy) policy);
    }

    @Override
    public World world(Policy policy, World.Scenario scenario) {
        return new SspWorld((SspPolicy) policy, scenario);
    }
}
