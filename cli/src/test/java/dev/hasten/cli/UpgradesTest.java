package dev.hasten.cli;

import static dev.hasten.cli.OneOrder.day;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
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
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An upgrade is money spent. Ten days by sea would miss the due date and cost a tenth of the value; air takes three.
 */
class UpgradesTest {
    private static final String MODEL = """
 {name: m, kind: expedite, period: 1d, due: 6, pause: false, confirm: %s, typical: {value: 5000},
  costs: {missed: {value: 10%%}}, efforts: [{name: sea, cost: 0, progress: 1}],
  activities: [{id: ship, duration: 10, upgrades: [{name: %s, fee: {base: 100, value: 0.01}, duration: 3}]}]}
 """;
    private static final String OPENED = "0 'type':'opened','model':'m'";
    private static final String AIR = "'activity':'ship','effort':'air'";

    @TempDir
    Path folder;

    private Path model(boolean confirm, String upgrade) throws IOException {
        return Files.writeString(folder.resolve("m.yaml"), MODEL.formatted(confirm, upgrade));
    }

    private List<JsonNode> replay(boolean confirm, String option, double until, String... events) throws IOException {
        return Run.of(Stream.of(
                                "replay",
                                model(confirm, "air"),
                                OneOrder.log(folder, events),
                                "--until",
                                day(until),
                                "--json",
                                "--strict",
                                option)
                        .filter(word -> !word.equals(""))
                        .toArray())
                .json();
    }

    private static List<String> actions(List<JsonNode> decisions) {
        return decisions.stream()
                .flatMap(decision -> decision.get("commands").findValuesAsText("action").stream())
                .filter(action -> !action.equals("chase"))
                .toList();
    }

    @Test
    void itIsCommandedOnceWithItsFeeItsIdAndItsLastMoment() throws IOException {
        List<JsonNode> decisions = replay(
                false,
                "",
                9,
                OPENED + ",'labels':{'value':'8000'}",
                "0.5 'type':'changed','due':'" + day(99) + "'",
                "1 'type':'reworked','activity':'ship'");
        assertThat(actions(decisions)).containsExactly("air");
        JsonNode command = decisions.get(0).at("/commands/0");
        assertThat(command.get("cost").asDouble()).isEqualTo(180);
        assertThat(command.get("buyBy").asText()).isEqualTo(day(1));
        assertThat(decisions.get(0).at("/figures/saving").asDouble()).isEqualTo(800 - 180);
        assertThat(decisions)
                .allMatch(decision -> decision.at("/plan/ship").asText().equals("air"));
        Decision last = Json.read(decisions.get(decisions.size() - 1), Decision.class);
        assertThat(last.restated().commands().get(0).purchase())
                .isEqualTo(command.get("purchase").asText());
        assertThat(Format.decode(Format.AVRO.encode(last), Decision.class)
                        .snapshot()
                        .offers())
                .isEqualTo(last.snapshot().offers());
    }

    @Test
    void anOrderWorthLittleGoesBySea() throws IOException {
        assertThat(actions(replay(false, "", 3, OPENED + ",'labels':{'value':'1000'}")))
                .containsExactly("sea");
    }

    @Test
    void oneThatPeopleBoughtIsNotCommandedAndRunsFromItsPurchase() throws IOException {
        String[] events = {OPENED + ",'labels':{'value':'1000'}", "2 'type':'effort'," + AIR};
        assertThat(actions(replay(false, "", 3, events))).containsExactly("sea");
        JsonNode status = replay(false, "--status", 3, events).get(0);
        assertThat(status.at("/plan/ship").asText()).isEqualTo("air");
        assertThat(status.at("/eta/p50").asText()).isEqualTo(day(5));
        assertThat(status.at("/figures/expectedCost").asDouble(-1)).isZero();
    }

    @Test
    void takingItBackIsACommandToo() throws IOException {
        assertThat(actions(replay(false, "", 3, OPENED, "0.5 'type':'declined'," + AIR)))
                .containsExactly("air", "withdraw", "sea");
        assertThat(actions(replay(true, "", 3, OPENED))).containsExactly("air", "withdraw", "sea");
        assertThat(actions(replay(
                        true,
                        "",
                        2,
                        OPENED,
                        "0.3 'type':'changed','due':'" + day(99) + "'",
                        "0.5 'type':'effort'," + AIR)))
                .containsExactly("air");
    }

    @Test
    void itIsOffOfferOnceTheShipHasSailed() throws IOException {
        assertThat(actions(replay(false, "", 3, OPENED, "0 'type':'started','activity':'ship'")))
                .containsExactly("sea");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lots", "-5"})
    void aLabelThatCannotBePricedRejectsItsEvent(String value) throws IOException {
        Run run = Run.of(
                "replay", model(false, "air"), OneOrder.log(folder, OPENED + ",'labels':{'value':'" + value + "'}"));
        assertThat(run.err()).contains("The label `value` is `" + value + "`");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void neitherARestartNorAModelThatRenamesItBuysAgain() throws IOException {
        NamedPolicy first = Kinds.name(Models.read(model(false, "air")).solve(SolveOptions.defaults()));
        NamedPolicy second = Kinds.name(Models.read(model(false, "plane")).solve(SolveOptions.defaults()));
        Engine engine = new Engine(Catalog.of(List.of(second, first)), Settings.HISTORY);
        long now = Instant.parse(day(0)).toEpochMilli();
        Event opening = Event.of(Instant.parse(day(0)), "A", EventType.OPENED)
                .with("model", "m")
                .build();
        Step opened = engine.advance(
                engine.accept(null, opening, new Origin("test", new byte[0]), now)
                        .saved(),
                now);
        assertThat(opened.decisions().get(0).commands().get(0).action()).isEqualTo("air");
        Step moved = engine.migrate(SavedOrder.decode("A", opened.saved().encode()), second.id(), now + 1);
        assertThat(moved.decisions().get(0).commands()).containsExactly(new Command("ship", "chase"));
        assertThat(moved.decisions().get(0).snapshot().plan()).containsEntry("ship", "air");
    }

    @Test
    void fittingKeepsEveryLeverAndStake() throws IOException {
        Path given = Run.REFERENCE.resolve("levers/models/assembly-1.yaml");
        Path log = folder.resolve("log.jsonl");
        Run.of("simulate", given, "--runs", 200, "--events", log, "--json").json();
        Run.of("fit", given, log, "-o", folder.resolve("fitted"), "--json", "--strict")
                .json();
        ExpediteModel before = (ExpediteModel) Models.read(given);
        ExpediteModel after = (ExpediteModel) Models.read(folder.resolve("fitted/assembly-1.yaml"));
        assertThat(List.of(
                        after.stakes(),
                        after.costs(),
                        after.activity(1).upgrades().get(1)))
                .isEqualTo(List.of(
                        before.stakes(),
                        before.costs(),
                        before.activity(1).upgrades().get(1)));
    }
}
