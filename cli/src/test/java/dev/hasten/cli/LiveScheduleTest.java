package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An imported schedule as a live order: its links, its deadline and its weekly updates. */
class LiveScheduleTest {
    @TempDir
    Path folder;

    private Imported table(String kind, String... rows) throws IOException {
        String text = "id,duration,predecessors,start,% complete\n" + String.join("\n", rows);
        return Imported.of(Files.writeString(folder.resolve("p.csv"), text), folder, "--kind", kind);
    }

    private Path log(String... rows) throws IOException {
        return Files.writeString(
                folder.resolve("more.csv"), "time,type,activity,remaining,order\n" + String.join(",p\n", rows) + ",p");
    }

    private static List<String> open(JsonNode status) {
        return status.get("state").properties().stream()
                .map(Map.Entry::getKey)
                .filter(id -> !id.contains("."))
                .toList();
    }

    private static LocalDateTime march(int day, int hour) {
        return LocalDateTime.of(2026, 3, day, hour, 0);
    }

    @ParameterizedTest
    @CsvSource({"expedite", "risk"})
    void aLagFromAStartDoesNotRunUntilThatStart(String kind) throws IOException {
        assertThat(open(table(kind, "a,20,,2026-03-02", "b,20,aSS+5d").status("--until", "2026-03-13T08:00Z")))
                .containsExactly("a");
    }

    @Test
    void aLeadMovesWithTheEndOfItsTask() throws IOException {
        Imported plan = table("expedite", "a,10,,2026-03-02", "b,2,aFF", "c,1,b");
        String started = "2026-03-02 08:00,started,a,";
        assertThat(open(plan.status(log(started), "--until", "2026-03-11T09:00Z")))
                .containsExactly("a");
        assertThat(open(plan.status(log(started), "--until", "2026-03-12T09:00Z")))
                .containsExactly("a", "b");
        assertThat(open(plan.status(log(started, "2026-03-09 08:00,estimated,a,10d"), "--until", "2026-03-18T09:00Z")))
                .containsExactly("a");
        assertThat(open(plan.status(log(started, "2026-03-05 16:00,completed,a,"))))
                .containsExactly("b");
        assertThat(open(plan.status(log(started, "2026-03-12 16:00,completed,b,"))))
                .containsExactly("a");
    }

    @ParameterizedTest
    @CsvSource({"expedite", "npv", "reschedule"})
    @Tag("slow")
    void theEngineKeepsEveryTypeOfLinkAsTheSimulatorDoes(String kind) throws IOException {
        Path model = table(kind, "b,3,aSS", "a,6,,2026-03-02", "c,4,aSS+2d", "d,2,cFF", "e,3,dFS-1d;b")
                .model();
        Object[] words = {"simulate", model, "--runs", 10, "--json"};
        double alone = Run.of(words).json().get(0).get("mean").asDouble();
        Object[] throughEngine = Stream.concat(Arrays.stream(words), Stream.of("--events", folder.resolve("log.jsonl")))
                .toArray();
        assertThat(Run.of(throughEngine).json().get(0).get("mean").asDouble()).isCloseTo(alone, withinPercentage(1e-3));
    }

    @Test
    @Tag("slow")
    void aStartIsBookedItsLagAfterTheBookingThatItCountsFrom() throws IOException {
        Imported plan = table("reschedule", "x,10,,2026-03-02", "a,8,x", "b,10,aSS+3d", "c,12,aSS");
        Path policy = folder.resolve("p.policy");
        JsonNode baseline = Run.of("solve", plan.model(), "-o", policy, "--json")
                .json()
                .get(0)
                .get("baseline");
        assertThat(baseline.get("b").asInt())
                .isGreaterThanOrEqualTo(baseline.get("a").asInt() + 3);
        assertThat(baseline.get("c").asInt())
                .isGreaterThanOrEqualTo(baseline.get("a").asInt());
        assertThat(Models.read(policy).timing())
                .isEqualTo(Models.read(plan.model()).timing());
    }

    @Test
    void aWeeklyUpdateMovesTheSameOrderOn() throws IOException {
        Xer first = new Xer()
                .with("last_recalc_date", march(9, 0))
                .with("plan_end_date", march(31, 16))
                .task("A", 10, "act_start_date", march(2, 8), "remain_drtn_hr_cnt", 40)
                .task("B", 5)
                .task("C", 5)
                .task("D", 2)
                .link("A", "B", "FS", 0)
                .link("B", "C", "FS", 0)
                .link("C", "D", "FS", 0);
        Xer second = new Xer()
                .with("last_recalc_date", march(16, 0))
                .with("plan_end_date", LocalDateTime.of(2026, 4, 17, 0, 0))
                .task("A", 10, "act_start_date", march(2, 8), "remain_drtn_hr_cnt", 24)
                .task("B", 12)
                .task("D", 2)
                .task("E", 1)
                .link("A", "B", "FS", 0)
                .link("B", "D", "FS", 0);
        Imported site = Imported.of(first.write(folder.resolve("site.xer")), folder);
        Path update = folder.resolve("week2.csv");
        JsonNode report = Run.of(
                        "import",
                        second.write(folder.resolve("week2.xer")),
                        "--update",
                        site.model(),
                        "--events",
                        update,
                        "--json")
                .json()
                .get(0);
        JsonNode status = site.status(update);

        assertThat(site.status().get("due").asText()).isEqualTo("2026-04-01T00:00:00Z");
        assertThat(report.at("/dates/finish").asText()).isEqualTo("2026-04-07");
        assertThat(report.get("notes").toString())
                .contains("are skipped: C", "their progress are left out", "They are: E");
        assertThat(status.get("order").asText()).isEqualTo("site");
        assertThat(status.get("due").asText()).isEqualTo("2026-04-17T00:00:00Z");
        assertThat(status.at("/labels/dataDate").asText()).isEqualTo("2026-03-16T00:00:00Z");
        assertThat(Imported.medianEnd(status)).isBetween(LocalDate.of(2026, 4, 8), LocalDate.of(2026, 4, 10));
    }

    @Test
    void aScheduleGetsOneDecisionAtItsDataDateAndNoneOnItsPast() throws IOException {
        Xer file = new Xer()
                .with("last_recalc_date", march(16, 8))
                .task("A", 5, "act_start_date", march(2, 8), "act_end_date", march(6, 16))
                .task("B", 9, "act_start_date", march(9, 8), "remain_drtn_hr_cnt", 48)
                .task("C", 9, "act_start_date", march(10, 8), "remain_drtn_hr_cnt", 16)
                .link("A", "B", "FS", 0);
        Imported site = Imported.of(file.write(folder.resolve("site.xer")), folder);
        Path later = Files.writeString(folder.resolve("later.csv"), """
    time,order,type,activity,remaining
    2026-03-17 08:00,site,estimated,B,30d
    2026-03-17 08:00,site,estimated,C,40d
    """);
        List<JsonNode> decisions =
                Run.of("replay", site.model(), site.events(), later, "--json").json();

        assertThat(decisions)
                .extracting(decision -> decision.get("time").asText())
                .startsWith("2026-03-16T08:00:00Z")
                .containsOnlyOnce("2026-03-16T08:00:00Z", "2026-03-17T08:00:00Z");
        assertThat(Imported.medianEnd(decisions.get(decisions.size() - 1)))
                .isBetween(LocalDate.of(2026, 5, 11), LocalDate.of(2026, 5, 14));
    }

    @ParameterizedTest
    @CsvSource({"expedite", "risk", "reschedule"})
    void whatIsLeftOfWorkOutOfSequenceStillWaits(String kind) throws IOException {
        Xer file = new Xer()
                .with("last_recalc_date", march(9, 0))
                .task("A", 20, "act_start_date", march(2, 8), "remain_drtn_hr_cnt", 120)
                .task("B", 12, "act_start_date", march(5, 8), "remain_drtn_hr_cnt", 80)
                .link("A", "B", "FS", 0);
        JsonNode status = Imported.of(file.write(folder.resolve("site.xer")), folder, "--kind", kind)
                .status();
        assertThat(open(status)).containsExactly("A");
        assertThat(Imported.medianEnd(status)).isBetween(LocalDate.of(2026, 4, 10), LocalDate.of(2026, 4, 15));
    }

    @Test
    void anUpdateFindsTasksWhoseRowNumbersHaveMoved() throws IOException {
        String header = "ID,Name,Duration,Predecessors,Actual start,Actual finish\n";
        Imported site = Imported.of(
                Files.writeString(folder.resolve("site.csv"), header + "1,Dig,5,,2026-03-02\n2,Pour,3,1"), folder);
        Path newer = Files.writeString(
                folder.resolve("week2.csv"), header + "1,Fence,1\n2,Dig,5,,2026-03-02,2026-03-06\n3,Pour,3,2");
        Path update = folder.resolve("week2.jsonl");
        Run.of("import", newer, "--update", site.model(), "--events", update, "--json")
                .json();
        assertThat(open(site.status(update))).containsExactly("2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{id: w, wait: 1, fromStartOf: z} | `z` is not an activity",
                "{id: w, wait: 1, fromStartOf: b} | Give it `after: [a]`",
                "{id: w, length: 1, fromStartOf: a} | Only a `wait`",
                "{id: w, wait: 1, fromStartOf: a} | `pause: false`"
            })
    void aWaitThatCannotCountFromAStartIsRefused(String wait, String message) {
        String model = "{kind: expedite, period: 1d, efforts: [{name: work, cost: 0, progress: 1}],"
                + " activities: [{id: a, length: 2}, {id: b, after: a, length: 2}, " + wait + "]}";
        assertThatThrownBy(() -> Models.parse(model, "m.yaml"))
                .hasMessageContaining("m.yaml:1")
                .hasMessageContaining(message);
    }
}
