package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An import's dates against those of a plain scheduler that counts days, and what it says when they differ. */
class DateCheckTest {
    private static final List<String> TYPES = List.of("FS", "FS", "FS", "SS", "FF");

    @TempDir
    Path folder;

    private JsonNode check(Xer file, Object... options) throws IOException {
        return Imported.of(file.write(folder.resolve("p.xer")), folder, options).dates();
    }

    private static LocalDateTime morning(int day) {
        return Xer.START.plusDays(day).withHour(8);
    }

    /** Days count from the first Monday. The day after the last of so many working ones, in a week of some length. */
    private static int after(int day, int days, int week) {
        int at = day;
        for (int left = Math.abs(days); left > 0; at += Integer.signum(days)) {
            left -= Math.floorMod(days > 0 ? at : at - 1, 7) < week ? 1 : 0;
        }
        return at;
    }

    /** Random tasks on three calendars, with constraints and every usual link, as they stand on a day. */
    private static Xer scheduled(long seed, int today) {
        Random random = new Random(seed);
        Xer file = new Xer().with("last_recalc_date", Xer.START.plusDays(today));
        List<int[]> placed = new ArrayList<>();
        for (int task = 0; task < 40; task++) {
            int week = random.nextInt(5) == 0 ? 6 + random.nextInt(2) : 5;
            int days = 3 + random.nextInt(10);
            int earliest = random.nextInt(6) == 0 ? random.nextInt(60) : 0;
            int start = earliest;
            for (int before : task == 0
                    ? new int[0]
                    : random.ints(2, Math.max(0, task - 8), task).distinct().toArray()) {
                String type = TYPES.get(random.nextInt(TYPES.size()));
                int lag = random.nextInt(3) == 0 ? random.nextInt(7) - (type.equals("FS") ? 2 : 0) : 0;
                int reached = after(placed.get(before)[type.equals("SS") ? 0 : 1], lag, placed.get(before)[2]);
                start = Math.max(start, type.equals("FF") ? after(reached, -days, week) : reached);
                file.link("T" + before, "T" + task, type, lag);
            }
            start = after(start, 1, week) - 1;
            int end = after(start, days, week);
            placed.add(new int[] {start, end, week});
            long left = IntStream.range(Math.max(start, today), end)
                    .filter(day -> day % 7 < week)
                    .count();
            LocalDateTime evening = morning(end - 1).withHour(16);
            file.task(
                    "T" + task,
                    days,
                    "clndr_id",
                    week,
                    "cstr_type",
                    earliest > 0 ? "CS_MSOA" : "",
                    "cstr_date",
                    morning(earliest),
                    "remain_drtn_hr_cnt",
                    8 * left,
                    "early_start_date",
                    morning(start),
                    "early_end_date",
                    evening,
                    "act_start_date",
                    start < today ? morning(start) : "",
                    "act_end_date",
                    end <= today ? evening : "");
        }
        return file;
    }

    @ParameterizedTest
    @CsvSource({"expedite, 0", "risk, 0", "expedite, 45", "npv, 45"})
    void randomSchedulesOnSeveralCalendarsAgree(String kind, int today) throws IOException {
        for (long seed = 0; seed < Long.getLong("schedules", 5); seed++) {
            JsonNode dates = check(scheduled(seed, today), "--kind", kind);
            assertThat(dates.get("agree").asBoolean())
                    .as("seed %s: %s", seed, dates.get("summary"))
                    .isTrue();
            assertThat(dates.get("compared").asInt()).isPositive();
        }
    }

    private static Xer pair(int startOfB, int endOfB, Object... fieldsOfB) {
        Stream<Object> dates = Stream.of(
                "early_start_date",
                morning(startOfB),
                "early_end_date",
                morning(endOfB).withHour(16));
        return new Xer()
                .task(
                        "A",
                        5,
                        "early_start_date",
                        morning(0),
                        "early_end_date",
                        morning(4).withHour(16))
                .task("B", 5, Stream.concat(dates, Arrays.stream(fieldsOfB)).toArray())
                .link("A", "B", "FS", 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "14 | 18 | start  | -5 | No link, constraint or calendar in the file holds B back",
                "2  | 8  | start  | 3  | before its link A → B (FS) allows",
                "7  | 18 | finish | -5 | The duration of B is 5 working days, but the file's dates for it span 10",
                "12 | 16 | start  | -5 | at work on Saturday, 2026-03-14, a day off"
            })
    void aDifferenceNamesItsTaskAndItsCause(int start, int end, String point, double days, String cause)
            throws IOException {
        JsonNode dates = check(pair(start, end));
        assertThat(dates.get("agree").asBoolean()).isFalse();
        assertThat(dates.at("/first/task").asText()).isEqualTo("B");
        assertThat(dates.at("/first/point").asText()).isEqualTo(point);
        assertThat(dates.at("/first/days").asDouble()).isEqualTo(days);
        assertThat(dates.at("/first/cause").asText()).contains(cause);
    }

    @Test
    void theResultIsPrintedFirstAndHeadsTheModel() throws IOException {
        Path model = folder.resolve("m.yaml");
        Run run = Run.of("import", pair(7, 11).write(folder.resolve("p.xer")), "-o", model);
        assertThat(run.out())
                .startsWith("The dates agree with the file's. The model finishes on 2026-03-13, as the file does.");
        assertThat(model).content(UTF_8).startsWith("# The dates agree");
    }

    @Test
    void aProjectFinishThatNoTaskHasIsADifference() throws IOException {
        JsonNode dates = check(pair(7, 11).with("scd_end_date", morning(25).withHour(16)));
        assertThat(dates.get("agree").asBoolean()).isFalse();
        assertThat(dates.at("/first/days").asDouble()).isEqualTo(-10);
    }

    @ParameterizedTest
    @CsvSource({
        "CS_MSO, 14, 8, 14",
        "CS_MEOA, 18, 16, 14",
        "CS_MANDSTART, 2, 8, 2",
        "CS_MANDFIN, 8, 16, 2",
        "CS_MSOB, 2, 8, 7",
        "CS_MSO, 2, 8, 7",
        "CS_ALAP, 0, 8, 14"
    })
    void constraintsMoveATaskAsInPrimavera(String type, int day, int hour, int start) throws IOException {
        JsonNode dates = check(pair(
                start,
                after(start, 5, 5) - 1,
                "cstr_type",
                type,
                "cstr_date",
                morning(day).withHour(hour)));
        assertThat(dates.get("agree").asBoolean()).as(dates.toString()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"N, 2026-04-02", "Y, 2026-03-27"})
    void workOutOfSequenceWaitsOnlyUnderRetainedLogic(String override, String finish) throws IOException {
        Xer file = new Xer()
                .with("last_recalc_date", morning(7))
                .with("sched_progress_override", override)
                .task("A", 20, "act_start_date", morning(0), "remain_drtn_hr_cnt", 120)
                .task("B", 5, "act_start_date", morning(4), "remain_drtn_hr_cnt", 32)
                .link("A", "B", "FS", 0);
        assertThat(check(file).get("finish").asText()).isEqualTo(finish);
    }

    @Test
    void theCheckReadsTheModelAndNotTheFileAlone() throws IOException {
        Path file = pair(7, 11).write(folder.resolve("p.xer"));
        Path model = Imported.of(file, folder).model();
        Files.writeString(model, Files.readString(model).replace("after: [A], ", ""));
        JsonNode dates = Run.of("import", file, "--update", model, "--events", folder.resolve("new.jsonl"), "--json")
                .json()
                .get(0)
                .get("dates");
        assertThat(dates.at("/first/ours").asText()).isEqualTo("2026-03-02");
        assertThat(dates.at("/first/cause").asText()).contains("the model lacks a change");
    }
}
