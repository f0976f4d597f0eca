package dev.hasten.controller.risk;

import dev.hasten.controller.kind.ControllerKind;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.RiskPolicy;

/** Registers {@code risk} with the controller. */
public final class RiskControl implements ControllerKind {
    @Override
    public String name() {
        return RiskModel.KIND;
    }

    @Override
    public Observer observer(Policy policy) {
        return new RiskObserver((RiskPolicy) policy);
    }

    @Override
    public World world(Policy policy, World.Scenario scenario) {
        return new RiskWorld((RiskPolicy) policy, scenario);
    }
}
