package dev.hasten.controller.portfolio;

import dev.hasten.controller.kind.ControllerKind;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;

/** Registers {@code portfolio} with the controller. */
public final class PortfolioControl implements ControllerKind {
    @Override
    public String name() {
        return PortfolioModel.KIND;
    }

    @Override
    public Observer observer(Policy policy) {
        return new PortfolioObserver((PortfolioPolicy) policy);
    }

    @Override
    public World world(Policy policy, World.Scenario scenario) {
        return new PortfolioWorld((PortfolioPolicy) policy, scenario);
    }
}
