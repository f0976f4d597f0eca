package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.SolveOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Advice that was given in shadow has nobody's approval, so a limit that is set afterwards holds for it too. */
class LeavingShadowTest {
    private static final String MODEL = """
            {name: m, kind: expedite, period: 1d, due: 6, pause: false, costs: {missed: 500}, %s
             efforts: [{name: sea, cost: 0, progress: 1}],
             activities: [{id: ship, duration: 10, upgrades: [{name: air, fee: 150, duration: 3}]}]}
            """;
    private static final Instant OPENED = Instant.parse("2026-03-02T08:00:00Z");
    private static final Settings FOR_REAL =
            new Settings(Settings.Clock.EVENTS, false, true, Duration.ofDays(30), Duration.ofDays(365));

    private final NamedPolicy unlimited = policy("");
    private final NamedPolicy limited = policy("approveAbove: 100,");
    private final List<Decision> decisions = new ArrayList<>();
    private SavedOrder saved;

    private static NamedPolicy policy(String limit) {
        return Kinds.name(Models.parse(MODEL.formatted(limit), "m.yaml").solve(SolveOptions.defaults()));
    }

    private static long hour(int hours) {
        return OPENED.plus(Duration.ofHours(hours)).toEpochMilli();
    }

    private void take(Step step) {
        saved = step.saved();
        decisions.addAll(step.decisions());
    }

    private void send(Engine engine, Event.Builder builder, int hour) {
        Event event = builder.with("id", "e" + hour).build();
        take(engine.accept(saved, event, new Origin("test", Json.bytes(event)), hour(hour)));
        take(engine.advance(saved, hour(hour + 1)));
    }

    /** The actions that were commanded since this was last asked. */
    private List<String> commanded() {
        List<String> actions = decisions.stream()
                .flatMap(decision -> decision.commands().stream())
                .map(Command::action)
                .toList();
        decisions.clear();
        return actions;
    }

    /** Opens the order under the model with no limit, and then moves it to the one with a limit. */
    private Engine openAndSetALimit(Settings atFirst) {
        send(
                new Engine(Catalog.of(List.of(unlimited)), atFirst),
                Event.of(OPENED, "PO", EventType.OPENED).with("model", "m"),
                0);
        assertThat(commanded()).containsExactly("air");

        Engine engine = new Engine(Catalog.of(List.of(limited)), FOR_REAL);
        take(engine.migrate(saved, limited.id(), hour(2)));
        take(engine.advance(saved, hour(3)));
        return engine;
    }

    @Test
    void aPurchaseAdvisedInShadowIsWithdrawnUntilItIsApproved() {
        Engine engine = openAndSetALimit(FOR_REAL.inShadow());

        assertThat(decisions.get(decisions.size() - 1).snapshot().proposals())
                .extracting(Command::action)
                .containsExactly("air");
        assertThat(commanded()).contains(Command.WITHDRAW).doesNotContain("air");

        Event.Builder approval = Event.of(Instant.ofEpochMilli(hour(4)), "PO", EventType.APPROVED);
        send(engine, approval.with("activity", "ship").with("effort", "air"), 4);
        assertThat(commanded()).containsExactly("air");
    }

    @Test
    void aPurchaseThatWasReallyCommandedStands() {
        Engine engine = openAndSetALimit(FOR_REAL);

        assertThat(commanded()).isEmpty();
        assertThat(engine.status(saved, hour(3)).orElseThrow().snapshot().plan())
                .containsEntry("ship", "air");
    }
}
