package example;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.Replay;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.Policy;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** Follows an order through the engine, with no broker. */
public final class Follow {
    private Follow() {}

    /** Takes no arguments. */
    public static void main(String[] args) {
        Policy policy = Models.read(Path.of("../models/raincoat.yaml")).solve(SolveOptions.defaults());
        Replay engine = new Replay(
                Catalog.of(List.of(Kinds.name(policy))), Settings.HISTORY, Follow::print, System.err::println);
        Event opened = Event.of(Instant.parse("2026-03-02T08:00:00Z"), "PO-1", EventType.OPENED)
                .with("model", "raincoat")
                .with("due", "2026-03-16T08:00:00Z")
                .build();
        engine.accept(opened, new Origin("the example", new byte[0]));
        engine.advanceTo(opened.time());
    }

    private static void print(Decision decision) {
        decision.commands()
                .forEach(command -> System.out.println(
                        decision.snapshot().order() + ": " + command.action() + " " + command.activity()));
    }
}
