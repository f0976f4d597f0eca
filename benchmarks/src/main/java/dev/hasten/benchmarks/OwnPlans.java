package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.ClosedLoop;
import dev.hasten.controller.replay.Replay;
import dev.hasten.controller.replay.World;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What it costs to solve each order's own plan. */
final class OwnPlans {
    private static final int ORDERS = 500;

    private OwnPlans() {}

    /** The same simulated log through the engine, without plans and with a different one for every order. */
    static void measure(Terminal terminal) {
        measure(terminal, Benchmarks.model("air"), ORDERS);
        measure(terminal, Benchmarks.model("parcel"), 10 * ORDERS);
    }

    private static void measure(Terminal terminal, ExpediteModel model, int orders) {
        terminal.line(model.name());
        NamedPolicy policy = Kinds.name(model.solve(SolveOptions.defaults()));
        List<Event> log = new ArrayList<>();
        ClosedLoop.run(
                policy.policy(), new World.Scenario(orders, 10, 1, Instant.parse("2026-01-05T08:00:00Z")), log::add);
        Random random = new Random(1);
        UnaryOperator<Event> planned = event -> event.type() != EventType.OPENED
                ? event
                : Event.of(event.time(), event.order(), event.type())
                        .with("model", model.name())
                        .with(
                                "planned",
                                model.network().ids().stream()
                                        .collect(Collectors.toMap(id -> id, id -> (720 + random.nextInt(2880)) + "m")))
                        .build();
        // The slower side goes first, which leaves the code that both share fully compiled for the other.
        double own = Benchmarks.seconds(() -> replay(policy, log.stream().map(planned)));
        double shared = Benchmarks.seconds(() -> replay(policy, log.stream()));
        StreamSpeed.ratio(
                terminal,
                "Events a second",
                "one table for all",
                log.size() / shared,
                "each order's own plan",
                log.size() / own);
    }

    private static void replay(NamedPolicy policy, Stream<Event> log) {
        Replay replay = new Replay(Catalog.of(List.of(policy)), Settings.HISTORY, decision -> {}, rejection -> {
            throw new IllegalStateException(rejection.reason());
        });
        Origin origin = new Origin("benchmark", new byte[0]);
        log.forEach(event -> replay.accept(event, origin));
        replay.advanceTo(Instant.parse("2027-01-01T00:00:00Z"));
    }
}
