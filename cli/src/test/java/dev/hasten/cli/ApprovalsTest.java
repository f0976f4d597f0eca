package dev.hasten.cli;

import static dev.hasten.cli.OneOrder.day;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Engine;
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
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.SolveOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nothing above a model's limit is commanded until someone approves it. */
class ApprovalsTest {
    /** Ten days by sea would cost a fine of 500. Air takes three, for 150, and is on offer for the first day. */
    private static final String FREIGHT = """
            {name: m, kind: expedite, period: 1d, due: 6, pause: false, approveAbove: 100, typical: {value: 5000},
             costs: {missed: {value: 10%}}, efforts: [{name: sea, cost: 0, progress: 1}],
             activities: [{id: ship, duration: 10,
               upgrades: [{name: air, fee: {base: 100, value: 0.01}, duration: 3}]}]}
            """;

    /**
     * Twelve units in four days take rushing every day. Brisk work is within the limit, and the usual needs no
     * approval.
     */
    private static final String WORK = """
            {name: m, kind: expedite, period: 1d, due: 4, pause: false, approveAbove: 20, silence: 99d,
             costs: {late: 1000},
             activities: [{id: make, length: 12, efforts: [{name: usual, cost: 21, progress: 1},
               {name: brisk, cost: 20, progress: 2}, {name: rush, cost: 90, progress: 3}]}]}
            """;

    private static final String OPENED = "0 'type':'opened','model':'m'";
    private static final String AIR = " 'type':'approved','activity':'ship','effort':'air'";
    private static final String RUSH = " 'type':'approved','activity':'make','effort':'rush'";

    @TempDir
    Path folder;

    private List<JsonNode> replay(String model, double until, String option, String... events) throws IOException {
        Path file = Files.writeString(folder.resolve("m.yaml"), model);
        return Run.of("replay", file, OneOrder.log(folder, events), "--until", day(until), "--json", option)
                .json();
    }

    /** Each decision as its commands, and after a question mark its proposals. */
    private List<String> story(String model, double until, String... events) throws IOException {
        return replay(model, until, "--strict", events).stream()
                .map(decision -> (String.join(" ", decision.path("commands").findValuesAsText("action"))
                                + decision.path("proposals").findValuesAsText("action").stream()
                                        .map(action -> " ?" + action)
                                        .collect(Collectors.joining()))
                        .strip())
                .toList();
    }

    private static String due(double at, double days) {
        return at + " 'type':'changed','due':'" + day(days) + "'";
    }

    @Test
    void aDearUpgradeIsProposedAndOnlyCommandedOnceItIsApproved() throws IOException {
        List<JsonNode> decisions = replay(FREIGHT, 2, "--strict", OPENED, "0.5" + AIR + ",'by':'buyer'");

        assertThat(decisions).hasSize(2);
        assertThat(decisions.get(0).at("/plan/ship").asText()).isEqualTo("sea");
        assertThat(decisions.get(0).get("proposals"))
                .isEqualTo(Run.parse(("[{'activity':'ship','action':'air','cost':150.0,'buyBy':'" + day(1)
                                + "','proposal':'A/1772438400/1'}]")
                        .replace('\'', '"')));
        assertThat(decisions.get(1).at("/commands/0/purchase").asText()).isEqualTo("A/1772438400/ship/air");
        assertThat(decisions.get(1).at("/figures/saving").asDouble()).isEqualTo(350);
        assertThat(decisions.get(1).has("proposals")).isFalse();
        Decision first = Json.read(decisions.get(0), Decision.class);
        assertThat(Format.decode(Format.AVRO.encode(first), Decision.class)).isEqualTo(first);
    }

    @Test
    void aFeeAtTheLimitNeedsNoApproval() throws IOException {
        assertThat(story(FREIGHT.replace("approveAbove: 100", "approveAbove: 150"), 2, OPENED))
                .containsExactly("air");
    }

    @Test
    void anApprovalOfWhatHasLapsedCommandsNothing() throws IOException {
        assertThat(story(FREIGHT, 3, OPENED, "1.5" + AIR)).containsExactly("sea ?air", "");
        assertThat(story(FREIGHT, 3, OPENED, "0.2 'type':'started','activity':'ship'", "0.5" + AIR))
                .containsExactly("sea ?air", "");
        assertThat(story(FREIGHT, 0.9, OPENED, due(0.2, 99), "0.5" + AIR)).containsExactly("sea ?air", "");
    }

    @Test
    void anApprovalIsNotKeptForALaterProposal() throws IOException {
        assertThat(story(FREIGHT, 0.9, OPENED, due(0.2, 99), "0.3" + AIR, due(0.4, 6)))
                .containsExactly("sea ?air", "", "?air");
    }

    @Test
    void aNewPriceIsANewProposalWhichAStaleApprovalMisses() throws IOException {
        String dearer = "0.2 'type':'changed','labels':{'value':'90000'}";

        assertThat(story(FREIGHT, 0.9, OPENED, dearer, "0.5" + AIR + ",'proposal':'A/1772438400/1'"))
                .containsExactly("sea ?air", "?air");
        assertThat(story(FREIGHT, 0.9, OPENED, dearer, "0.5" + AIR + ",'proposal':'A/1772438400/2'"))
                .containsExactly("sea ?air", "?air", "air");
    }

    @Test
    void meanwhileThePlanIsTheBestThatNeedsNoApproval() throws IOException {
        assertThat(story(WORK, 0.9, OPENED)).containsExactly("brisk ?rush");
        assertThat(story(WORK.replace("approveAbove: 20", "approveAbove: 0"), 0.9, OPENED))
                .containsExactly("usual ?rush");
    }

    @Test
    void anApprovedEffortHoldsWhileItIsTheBestAndUntilItsApprovalIsRetracted() throws IOException {
        String approval = "0.1" + RUSH + ",'id':'yes'";
        String first = "1 'type':'progress','activity':'make','done':3,'of':12";
        String second = "2 'type':'progress','activity':'make','done':6,'of':12";

        assertThat(story(WORK, 2.5, OPENED, approval, first, second)).containsExactly("brisk ?rush", "rush");
        assertThat(story(
                        WORK,
                        1.9,
                        OPENED,
                        approval,
                        first,
                        "1.2 'type':'retracted','retracts':'yes','id':'no'",
                        "1.3 'type':'retracted','retracts':'no'"))
                .containsExactly("brisk ?rush", "rush", "brisk ?rush");
    }

    @Test
    void aReadingBetweenReviewsCanEndAProposal() throws IOException {
        assertThat(story(WORK, 0.9, OPENED, "0.5 'type':'progress','activity':'make','done':10,'of':12", "0.6" + RUSH))
                .containsExactly("brisk ?rush", "");
    }

    @Test
    void workThatOpensBetweenReviewsWaitsForApprovalToo() throws IOException {
        String model = FREIGHT.replace("{id: ship,", "{id: pack, duration: 1}, {id: ship, after: pack,");

        assertThat(story(model, 0.9, OPENED, "0.5 'type':'completed','activity':'pack'"))
                .containsExactly("sea", "sea ?air");
    }

    @Test
    void aNoteNamesTheOwnerAndChangesNoAdvice() throws IOException {
        String take = "0.1 'type':'noted','owner':'north desk','text':'Rang them','snoozeUntil':'" + day(0.8) + "'";

        assertThat(story(FREIGHT, 0.5, OPENED, take)).containsExactly("sea ?air");
        JsonNode status = replay(FREIGHT, 0.5, "--status", OPENED, take).get(0);
        assertThat(status.get("owner").asText()).isEqualTo("north desk");
        assertThat(status.get("snoozeUntil").asText()).isEqualTo(day(0.8));
        assertThat(replay(FREIGHT, 0.5, "--status", OPENED, take, "0.2 'type':'noted','owner':'-'")
                        .get(0)
                        .has("owner"))
                .isFalse();
    }

    @Test
    void aNewProposalEndsASnooze() throws IOException {
        String snooze = "0.1 'type':'noted','snoozeUntil':'" + day(5) + "'";

        assertThat(replay(FREIGHT, 0.5, "--status", OPENED + ",'due':'" + day(99) + "'", snooze, due(0.2, 6))
                        .get(0)
                        .has("snoozeUntil"))
                .isFalse();
    }

    @Test
    void anEmptyNoteIsRejected() throws IOException {
        Run run = Run.of(
                "replay",
                Files.writeString(folder.resolve("m.yaml"), FREIGHT),
                OneOrder.log(folder, OPENED, "1 'type':'noted'"));

        assertThat(run.err()).contains("log.jsonl:2", "A note needs `text`, `owner` or `snoozeUntil`");
    }

    @Test
    void aWaitingProposalAndItsLimitSurviveBeingStored() throws IOException {
        Policy solved = Models.parse(FREIGHT, "m.yaml").solve(SolveOptions.defaults());
        Engine engine = new Engine(
                Catalog.of(List.of(Kinds.name(PolicyFile.decode(PolicyFile.encode(solved))))), Settings.LIVE);
        Origin origin = new Origin("test", new byte[0]);
        Instant opened = Instant.parse(day(0)).plusMillis(400);
        Event opening =
                Event.of(opened, "A", EventType.OPENED).with("model", "m").build();
        Step first = engine.accept(null, opening, origin, opened.toEpochMilli());
        // Its sender stamps whole seconds, so it seems to be from before the proposal.
        Event approval = Event.of(Instant.parse(day(0)), "A", EventType.APPROVED)
                .with("activity", "ship")
                .with("effort", "air")
                .build();

        Step second = engine.accept(
                SavedOrder.decode("A", first.saved().encode()), approval, origin, opened.toEpochMilli() + 300);

        assertThat(first.decisions().get(0).snapshot().proposals()).hasSize(1);
        assertThat(second.decisions().get(0).commands())
                .extracting(Command::action)
                .containsExactly("air");
    }

    @Test
    void theOutcomeSaysWhetherTheAdviceWasFollowedAndWhatThatSaved() throws IOException {
        String bought = "0.6 'type':'effort','activity':'ship','effort':'air'";

        assertThat(outcome(OPENED, "0.5" + AIR, bought, arrival(4))).isEqualTo("followed 150.0 350.0");
        assertThat(outcome(OPENED, "0.5" + AIR, arrival(4))).isEqualTo("assumed 150.0 350.0");
        assertThat(outcome(OPENED, "0.5" + AIR, bought, arrival(7))).isEqualTo("followed 150.0 -150.0");
        assertThat(outcome(OPENED, "0.5" + AIR, bought, due(2, 50), arrival(4))).isEqualTo("followed 150.0 ");
        assertThat(outcome(OPENED, arrival(10))).isEqualTo("ignored 0.0 ");
        assertThat(outcome(OPENED + ",'due':'" + day(99) + "'", arrival(10))).isEqualTo("none 0.0 ");
    }

    @Test
    void theFeeCountsIfThePurchaseIsStampedBeforeItIsHeardOf() throws IOException {
        Policy solved = Models.parse(FREIGHT, "m.yaml").solve(SolveOptions.defaults());
        Engine engine = new Engine(Catalog.of(List.of(Kinds.name(solved))), Settings.LIVE);
        Step step = null;
        for (Event event : List.of(
                Event.of(Instant.parse(day(0)), "A", EventType.OPENED)
                        .with("model", "m")
                        .build(),
                Event.of(Instant.parse(day(0.5)), "A", EventType.EFFORT)
                        .with("activity", "ship")
                        .with("effort", "air")
                        .build(),
                Event.of(Instant.parse(day(4)), "A", EventType.COMPLETED)
                        .with("activity", "ship")
                        .build())) {
            step = engine.accept(
                    step == null ? null : step.saved(),
                    event,
                    new Origin("test", new byte[0]),
                    event.time().toEpochMilli() + 900);
        }

        assertThat(step.decisions())
                .last()
                .extracting(last -> last.snapshot().outcome().estimatedSaving())
                .isEqualTo(350.0);
    }

    @Test
    void anEffortThatIsReportedAfterTheCommandShowsThatNothingWasBought() throws IOException {
        assertThat(outcome(OPENED, "0.5" + AIR, "0.7 'type':'effort','activity':'ship','effort':'sea'", arrival(10)))
                .isEqualTo("ignored 0.0 ");
    }

    @Test
    void aCommandedPurchaseKeepsItsDeadlineAndASnoozeEndsBeforeThat() throws IOException {
        String snoozed = "0.1 'type':'noted','snoozeUntil':'" + day(3) + "'";
        String wakes = Instant.parse(day(1)).minus(Duration.ofHours(4)).toString();
        JsonNode proposed = replay(FREIGHT, 0.4, "--status", OPENED, snoozed).get(0);
        JsonNode commanded =
                replay(FREIGHT, 0.6, "--status", OPENED, snoozed, "0.5" + AIR).get(0);
        assertThat(proposed.path("snoozeUntil").asText()).isEqualTo(wakes);
        assertThat(commanded.path("snoozeUntil").asText()).isEqualTo(wakes);
        assertThat(commanded.at("/asks/0/buyBy").asText()).isEqualTo(day(1));
    }

    private static String arrival(int day) {
        return day + " 'type':'completed','activity':'ship'";
    }

    private String outcome(String... events) throws IOException {
        JsonNode outcome = replay(FREIGHT, 11, "--status", events).get(0).get("outcome");
        return Stream.of("advice", "spend", "estimatedSaving")
                .map(field -> outcome.path(field).asText())
                .collect(Collectors.joining(" "));
    }
}
