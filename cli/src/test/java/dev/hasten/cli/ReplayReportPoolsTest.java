package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pools in {@code replay --report}. The figures follow by hand from how long each state lasts. */
class ReplayReportPoolsTest {
    @TempDir
    Path folder;

    /** The report's text, with one space between its cells. */
    private String report(Path model, String log, String until) throws IOException {
        Path page = folder.resolve("report.html");
        Run run = Run.of(
                "replay",
                model,
                Files.writeString(folder.resolve("log.csv"), log),
                "--until",
                until,
                "--report",
                page,
                "--strict");
        assertThat(run.status()).as(run.err()).isZero();
        return StringUtils.substringBetween(Files.readString(page), "<main", "</main>")
                .replaceAll("(<[^>]*>|\\s)+", " ");
    }

    @Test
    void sharedCapacityShowsItsUseAndItsQueue() throws IOException {
        Path model = Files.writeString(folder.resolve("m.yaml"), """
                kind: expedite
                period: 1d
                currency: EUR
                due: 1
                shared: {crew: 1}
                costs: {late: 500}
                pause: false
                efforts: [{name: regular, cost: 0, progress: 1}, {name: rush, cost: 1, progress: 2, uses: {crew: 1}}]
                activities: [{id: a, length: 8}]
                """);
        // All three orders want the one crew for the whole half day, so two of them wait.
        assertThat(report(model, """
                time,order,type,model,pool
                2026-03-02T00:00:00Z,A,opened,m,yard
                2026-03-02T00:00:00Z,B,opened,m,yard
                2026-03-02T00:00:00Z,C,opened,m,yard
                """, "2026-03-02T12:00:00Z"))
                .containsPattern("Shared capacity .* yard crew 1 1.00 2.00 2 100% [\\d,]+ EUR")
                .doesNotContain("Queues in the pools");
    }

    @Test
    void anAdmissionPoolShowsItsQueueAndItsCommands() throws IOException {
        // Of four hours, A waits for the first and is in work for the next two. B waits for the last two.
        assertThat(report(Run.MODELS.resolve("foundry.yaml"), """
                time,order,type,model,pool,orderType,activity
                2026-03-02T00:00:00Z,A,opened,foundry,furnace,small,
                2026-03-02T01:00:00Z,A,started,,furnace,,work
                2026-03-02T02:00:00Z,B,opened,foundry,furnace,small,
                2026-03-02T03:00:00Z,A,completed,,furnace,,work
                """, "2026-03-02T04:00:00Z"))
                .contains("furnace 0.50 0.75 1 75% accept: 2,")
                .doesNotContain("Orders finished");
    }

    @Test
    void aPortfolioPoolShowsItsQueue() throws IOException {
        Path model = Files.writeString(folder.resolve("m.yaml"), """
                kind: portfolio
                period: 1h
                maxOrders: 3
                resources: {mill: 1}
                types: [{id: part, arrivalRate: 0.5, holding: 1, activities: [{id: cut, resource: mill, mean: 1}]}]
                """);
        // The order waits for the first of four hours, and is in work for the other three.
        assertThat(report(model, """
                time,order,type,model,pool,orderType,activity
                2026-03-02T00:00:00Z,A,opened,m,shop,part,
                2026-03-02T01:00:00Z,A,started,,shop,,cut
                """, "2026-03-02T04:00:00Z")).contains("shop 0.75 0.25 1 25% start: 1");
    }
}
