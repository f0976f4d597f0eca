package dev.hasten.controller.npv;

import dev.hasten.controller.kind.ControllerKind;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;

/** Registers {@code npv} with the controller. */
public final class NpvControl implements ControllerKind {
    @Override
    public String name() {
        return NpvModel.KIND;
    }

    @Override
    public Observer observer(Policy policy) {
        return new NpvObserver((NpvPolicy) policy);
    }

    @Override
    public World world(Policy policy, World.Scenario scenario) {
        return new NpvWorld((NpvPolicy) policy, scenario);
    }
}
