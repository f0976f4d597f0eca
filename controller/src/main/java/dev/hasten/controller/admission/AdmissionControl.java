package dev.hasten.controller.admission;

import dev.hasten.controller.kind.ControllerKind;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.admission.AdmissionModel;
import dev.hasten.solver.admission.AdmissionPolicy;

/** Registers {@code admission} with the controller. */
public final class AdmissionControl implements ControllerKind {
    @Override
    public String name() {
        return AdmissionModel.KIND;
    }

    @Override
    public Observer observer(Policy policy) {
        return new AdmissionObserver((AdmissionPolicy) policy);
    }

    @Override
    public World world(Policy policy, World.Scenario scenario) {
        return new AdmissionWorld((AdmissionPolicy) policy, scenario);
    }
}
