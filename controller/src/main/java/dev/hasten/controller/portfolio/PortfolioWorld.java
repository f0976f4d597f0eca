package dev.hasten.controller.portfolio;

import dev.hasten.controller.kind.PoolWorld;
import dev.hasten.controller.tracking.PoolObserver;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Timing;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.portfolio.SimulatedShop;
import java.time.Instant;

/** A shop sampled from a model, which starts, pauses and rejects as it is told. */
public final class PortfolioWorld extends PoolWorld {
    private final PortfolioPolicy policy;
    private final SimulatedShop shop;
    private final Timing timing;
    private final long start;

    public PortfolioWorld(PortfolioPolicy policy, Scenario scenario) {
        super(policy.model(), scenario);
        this.policy = policy;
        timing = policy.model().timing();
        start = scenario.start().toEpochMilli();
        shop = new SimulatedShop(policy.model(), scenario.orders(), scenario.seed());
    }

    @Override
    protected double step() {
        SimulatedShop.Change change = shop.step();
        if (change == null || shop.isUnstable()) {
            return Double.NaN;
        }
        Job job = change.job();
        if (change.activity() < 0) {
            Event.Builder opened = report(job.name, EventType.OPENED).with("orderType", job.type.id());
            if (job.type.dues().isPresent()) {
                opened.with(
                        "due",
                        Instant.ofEpochMilli(timing.after(start, job.due)).toString());
            }
        } else {
            report(job.name, EventType.COMPLETED)
                    .with("activity", job.type.network().id(change.activity()));
        }
        return shop.now();
    }

    @Override
    public void obey(Decision decision) {
        for (Command command : decision.commands()) {
            Job job = shop.jobs().stream()
                    .filter(other -> other.name.equals(command.order()))
                    .findFirst()
                    .orElseThrow();
            if (command.action().equals(PoolObserver.REJECT)) {
                shop.reject(job);
                report(job.name, EventType.CANCELLED);
                continue;
            }
            job.run(
                    job.type.network().indexOf(command.activity()),
                    command.action().equals(Command.START));
            if (command.action().equals(Command.START)) {
                report(job.name, EventType.STARTED).with("activity", command.activity());
            }
        }
    }

    @Override
    public Performance result() {
        return policy.isUnstable() ? shop.unstableResult(Performance.OURS) : shop.result(Performance.OURS);
    }
}
