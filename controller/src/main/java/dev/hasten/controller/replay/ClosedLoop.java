package dev.hasten.controller.replay;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Settings;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import java.util.List;
import java.util.function.Consumer;

/** Runs simulated orders through the engine, and feeds its decisions back to them. */
public final class ClosedLoop {
    private ClosedLoop() {}

    /** Runs every order to its end, and shows each event to {@code log}. */
    public static Performance run(Policy policy, World.Scenario scenario, Consumer<Event> log) {
        World world = Kinds.world(policy, scenario);
        Replay replay = new Replay(
                Catalog.of(List.of(Kinds.name(policy))), Settings.HISTORY.simulated(), world::obey, rejection -> {
                    throw new IllegalStateException("A simulated event was rejected: " + rejection.reason());
                });
        Origin origin = new Origin("simulation", new byte[0]);
        while (!world.ended()) {
            for (Event event : world.advance()) {
                log.accept(event);
                replay.accept(event, origin);
            }
            replay.advanceTo(world.reviewTime());
        }
        return world.result();
    }
}
