package dev.hasten.benchmarks;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.Replay;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** What it costs to price each of many open orders at its own value. */
final class OwnValues {
    private static final int ORDERS = 100_000;
    private static final Instant START = Instant.parse("2026-01-05T08:00:00Z");
    private static final int DAYS = 4;

    private OwnValues() {}

    /** The orders open together, and report on each of the next few days. All stay open, and in memory. */
    static void measure(Terminal terminal) {
        NamedPolicy policy = Kinds.name(
                Models.read(Path.of("examples", "models", "sea-import.yaml")).solve(SolveOptions.defaults()));
        replay(policy, ORDERS / 10, true);
        replay(policy, ORDERS, false);
        double own = Benchmarks.once(() -> replay(policy, ORDERS, true));
        double shared = Benchmarks.once(() -> replay(policy, ORDERS, false));
        double events = (double) ORDERS * DAYS;
        StreamSpeed.ratio(
                terminal,
                "Events a second",
                "one table for all",
                events / shared,
                "each order's own value",
                events / own);
        terminal.line("The heap is limited to "
                + Size.describeBytes((double) Runtime.getRuntime().maxMemory()) + ".");
    }

    private static void replay(NamedPolicy policy, int orders, boolean labelled) {
        Replay replay = new Replay(Catalog.of(List.of(policy)), Settings.HISTORY, decision -> {}, rejection -> {
            throw new IllegalStateException(rejection.reason());
        });
        Origin origin = new Origin("benchmark", new byte[0]);
        Random random = new Random(1);
        for (int day = 0; day < DAYS; day++) {
            Instant time = START.plus(Duration.ofDays(day));
            for (int order = 0; order < orders; order++) {
                Event.Builder event = Event.of(time, "PO-" + order, day == 0 ? EventType.OPENED : EventType.PROGRESS)
                        .with("id", "e" + day);
                if (day > 0) {
                    event.with("activity", "make")
                            .with("done", day - random.nextInt(2))
                            .with("of", 8);
                } else {
                    event.with("model", policy.model())
                            .with(
                                    "labels",
                                    labelled
                                            ? Map.of(
                                                    "value",
                                                    20_000 + random.nextInt(150_000),
                                                    "kg",
                                                    100 + random.nextInt(1500))
                                            : Map.of());
                }
                replay.accept(event.build(), origin);
            }
            replay.advanceTo(time);
        }
    }
}
