package dev.hasten.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.ingest.planner.PlannerFiles;
import dev.hasten.ingest.planner.Project;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Task tables as tools export them and as people type them. A tilde parts rows too. */
class TaskTablesTest {
    @TempDir
    Path folder;

    private Project read(byte[] bytes) throws IOException {
        return PlannerFiles.read(
                Files.write(folder.resolve("plan"), bytes),
                new PlannerFiles.Options(ReadOptions.DEFAULTS.quiet(), null, 8, Instant.parse("2026-06-01T00:00:00Z")));
    }

    private Project read(String rows) throws IOException {
        return read(rows.replace("~", "\n").getBytes(UTF_8));
    }

    private static double path(Project project) {
        return Project.Step.network(project.steps())
                .longestPath(step -> project.steps().get(step).days());
    }

    /** Each with its critical path in days, and its number of tasks. */
    static Stream<Arguments> exported() {
        return Stream.of(
                Arguments.of("Asana, with a comma in a name", 11, 3, """
                Task ID,Completed At,Name,Start Date,Due Date,Parent task,Blocked By (Dependencies)
                71,2026-03-06,"Dig, deep",2026-03-02,2026-03-06,,
                72,,Pour,2026-03-09,2026-03-13,,"Dig, deep"
                73,,Sign,,2026-03-16,,"Dig, deep,72"
                """),
                Arguments.of("Jira, with an epic and a link out of the export", 3, 2, """
                Issue key,Issue id,Summary,Parent,Original Estimate,Outward issue link (Blocks)
                P-1,11,Epic,,,
                P-2,12,Dig,11,57600,P-3
                P-3,13,Pour,11,,Q-9
                """),
                Arguments.of("GanttProject, with its resources", 7, 2, """
                ID,Name,Duration,Predecessors,Outline number
                0,Dig,5,,1
                1,Pour,3,0-SS>P4D,2


                ID,Name,e-mail,Phone
                0,Ann,,
                """),
                Arguments.of("Smartsheet, with an empty row and a name twice", 9, 3, """
                Task Name,Duration,Predecessors
                Check,1d,
                ,,
                Dig,1w 2d,1
                Check,1d,3
                """),
                Arguments.of("Primavera's details", 10, 2, """
                Activity ID,Activity Name,Original Duration(h),(*)Predecessors,(*)Predecessor Details
                A10,Dig,40,,
                A20,Pour,64,A10,A10: SS 2
                """));
    }

    static Stream<Arguments> laidOut() {
        return Stream.of(
                Arguments.of("names indented", 7, 3, """
                ID,Name,Duration,Predecessors
                1,Permit,2,
                2,Build,9,1
                3,   Walls,5,
                4,   Roof,4,
                """),
                Arguments.of("one stray space", 9, 2, """
                ID,Name,Duration
                1,Dig,9
                2, Pour,4
                """),
                Arguments.of("an inactive summary", 2, 1, """
                ID,Active,Name,Duration,Outline Level
                1,Yes,Dig,2,1
                2,No,Option,9,1
                3,Yes,Part,9,2
                """),
                Arguments.of("units under the header", 3, 2, """
                ID,Duration,Predecessors
                ,h,
                1,16,
                2,8,1
                """),
                Arguments.of("totals and a footnote", 5, 2, """
                ID,Name,Duration,Predecessors
                1,Dig,2,
                2,Pour,3,1
                Note: all in working days,,,
                Total,,5,
                """),
                Arguments.of("ids saved as decimals", 4, 2, """
                ID,Duration,Predecessors
                1.0,2.0,
                2.0,3.0,1FS-1d
                """));
    }

    static Stream<Arguments> timed() {
        return Stream.of(
                Arguments.of("hours and minutes", 1.5, 2, """
                ID,Duration,Predecessors
                1,4:00,
                2,7h 60m?,1
                """),
                Arguments.of("Spanish", 9, 2, """
                Id;Nombre de tarea;Duración;Predecesoras
                1;Cavar;5 días;
                2;Verter;1 semana;1CC+4 días
                """),
                Arguments.of("dates on a week of six days", 12, 2, """
                ID,Duration,Start,Finish,Predecessors
                1,6,2026-03-02,2026-03-07,
                2,6,2026-03-09,2026-03-14,1
                """),
                Arguments.of("dates around a holiday", 10, 3, """
                ID,Duration,Start,Finish,Predecessors
                1,5,2026-03-02,2026-03-09,
                2,2,2026-03-03,2026-03-05,
                3,5,2026-03-10,2026-03-16,1
                """),
                Arguments.of("a constraint", 15, 2, """
                ID,Duration,Start,Predecessors,Constraint Type,Constraint Date
                1,5,2026-03-02,,As Soon As Possible,NA
                2,5,,1,Finish No Earlier Than,2026-03-20
                """));
    }

    @ParameterizedTest
    @MethodSource({"exported", "laidOut", "timed"})
    void aTableGivesItsToolsCriticalPath(String form, double days, int tasks, String rows) throws IOException {
        Project project = read(rows);
        assertThat(path(project)).as(form).isCloseTo(days, within(1e-9));
        assertThat(project.counts().tasks() - project.counts().tasksLeftOut())
                .as(form)
                .isEqualTo(tasks);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "March 16, 2026 8:00 AM",
                "Monday, March 16, 2026 8:00 AM",
                "16 March 2026 08:00",
                "Mar 16th, 2026 at 8:00 am",
                "Mon 3/16/26 8:00 AM",
                "16/Mar/26 8:00 AM",
                "16. März 2026 08:00",
                "lundi 16 mars 2026 08:00",
                "16 de marzo de 2026 08:00",
                "Mo 16.03.26 08:00",
                "2026年3月16日 08:00",
                "46097.3333333333",
                "２０２６-03-16 08:00",
                "16-Mar-26 08:00*"
            })
    void aDateIsReadHoweverItIsSpelt(String date) throws IOException {
        assertThat(read("id;duration;start~1;5;" + date).progress().get().get(0).time())
                .isEqualTo("2026-03-16T08:00:00Z");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Name,Duration,Predecessors~Dig,1,~Dig,2,~Pour,1,Dig | may be the task at",
                "Name,Start,Finish~Dig,2026-03-09,2026-03-02 | finishes before it starts",
                "Name,Start,Finish~Dig,2026-03-09, | has no duration",
                "Name,Start,Finish~Dig,02/03/2026,04/03/2026 | --date-order",
                "ID,Duration,Parent~1,1,2~2,1,1 | form a loop",
                "ID,Duration~1,2d 4 | is not a duration"
            })
    void whatIsUnclearIsRefusedWithItsPlace(String rows, String message) {
        assertThatThrownBy(() -> read(rows))
                .isInstanceOf(BadFileException.class)
                .hasMessageContaining("plan:")
                .hasMessageContaining(message);
    }

    @Test
    void primaverasWorkbookGivesItsLinksAndNamesTheSheetsThatAreNotRead() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (org.dhatim.fastexcel.Workbook book = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
            for (String table : List.of(
                    "TASK~task_code,status_code,task_name,target_drtn_hr_cnt~Activity ID,Activity"
                            + " Status,Activity Name,Original Duration(h)~A,Completed,Dig,40~B,Not Started,Pour,24",
                    "TASKPRED~pred_task_id,task_id,pred_type,lag_hr_cnt"
                            + "~Predecessor,Successor,Relationship Type,Lag(h)~A,B,FF,16~X,B,Finish to Start,0",
                    "TASKRSRC~task_id,rsrc_id,start_date,end_date~A,Crane,2026-03-02,2026-03-06",
                    "USERDATA~user_data")) {
                List<String> rows = List.of(table.split("~", -1));
                org.dhatim.fastexcel.Worksheet sheet = book.newWorksheet(rows.get(0));
                for (int row = 1; row < rows.size(); row++) {
                    List<String> cells = List.of(rows.get(row).split(",", -1));
                    for (int column = 0; column < cells.size(); column++) {
                        sheet.value(row - 1, column, cells.get(column));
                    }
                }
            }
        }
        Project project = read(bytes.toByteArray());
        assertThat(path(project)).isEqualTo(7);
        assertThat(project.counts().links()).isEqualTo(2);
        assertThat(String.join("\n", project.notes()))
                .contains("task X → B is left out", "are not read: USERDATA, TASKRSRC");
    }
}
