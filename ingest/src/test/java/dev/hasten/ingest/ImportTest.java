package dev.hasten.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.ingest.planner.PlannerFiles;
import dev.hasten.ingest.planner.Project;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportTest {
    @TempDir
    Path folder;

    private Project project;

    private ExpediteModel imported(byte[] bytes) throws IOException {
        project = PlannerFiles.read(
                Files.write(folder.resolve("plan"), bytes),
                new PlannerFiles.Options(ReadOptions.DEFAULTS.quiet(), null, 8, Instant.EPOCH));
        return (ExpediteModel) Models.parse(Models.imported("expedite", project), "plan.yaml");
    }

    /** Rows are parted by a slash. */
    private ExpediteModel table(String rows) throws IOException {
        return imported(("id,duration,predecessors,parent\n" + rows.replace("/", "\n")).getBytes(UTF_8));
    }

    private static String xer(String name, String dayHours) {
        String week = IntStream.rangeClosed(2, 6)
                .mapToObj(day -> "(0||" + day + "()((0||0(s|08:00|f|15:30)())))")
                .collect(Collectors.joining());
        return """
                ERMHDR;8.0
                %%T;CALENDAR
                %%F;clndr_id;day_hr_cnt;clndr_data
                %%R;1;%s;(0||DaysOfWeek()((0||1()())%s))(0||Exceptions()((0||0(d|46381)())))
                %%T;TASK
                %%F;task_id;clndr_id;task_code;task_name;target_drtn_hr_cnt;remain_drtn_hr_cnt;act_start_date;task_type
                %%R;7;1;A1;%s;37.5;15;2026-03-02 08:00;TT_Task
                %%R;8;1;A2;Oversee;750;750;;TT_LOE
                %%T;TASKPRED
                %%F;task_id;pred_task_id;pred_type;lag_hr_cnt
                %%R;8;7;PR_SS;0
                %%R;7;99;PR_FS;0
                %%E
                """.formatted(dayHours, week, name).replace(';', '\t');
    }

    @ParameterizedTest
    @CsvSource({"windows-1251, Монтаж опор, 7.5", "windows-1252, Gründung prüfen, ''", "GBK, 基础施工, '7,5'"})
    void anXerKeepsItsNamesAndFiveShortDaysAreFivePeriods(String encoding, String name, String dayHours)
            throws IOException {
        ExpediteModel model = imported(xer(name, dayHours).getBytes(encoding));
        assertThat(model.activities())
                .extracting(Activity::name, Activity::length)
                .containsExactly(tuple(name, 5));
        assertThat(model.timing().calendar().holidays()).containsExactly(LocalDate.of(2026, 12, 25));
        assertThat(project.counts().linksLeftOut()).isEqualTo(2);
        assertThat(String.join("\n", project.notes()))
                .contains("A1 → A2 is left out", "task 99 → A1 is left out", "only span others: A2");
        assertThat(project.progress().get())
                .extracting(Event::type, Event::percent, event -> event.time().toString())
                .containsExactly(
                        tuple(EventType.OPENED, null, "1970-01-01T00:00:00Z"),
                        tuple(EventType.STARTED, null, "2026-03-02T08:00:00Z"),
                        tuple(EventType.PROGRESS, 60.0, "2026-03-05T08:00:00Z"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,5/b,3,aFS+2d | 10 | the lag is a wait",
                "a,5/b,3,aFS+7ed | 13 | 7 elapsed days",
                "a,5/b,4,aFS-2d | 7 | negative lag",
                "a,5/m,0,a/b,4,mFS-3d | 6 | negative lag",
                "a,5/b,4,aSS+2d | 6 | start-to-start",
                "a,5/b,1,aFF+2d/c,1,b | 8 | successors wait for both",
                "x,3/a,5,x/b,1,aSF+4/c,3,b | 10 | start-to-finish",
                "a,10/b,9,aSS+20% | 11 | SS+2d",
                "a,2/b,1,\"aFS+1,5d\" | 4.5 | FS+1.5d",
                "a,1w/b,16h,a/c,1,\"a, b\" | 8 | Monday to Friday",
                "x,2/s,,x/a,3,,s/b,4,,s/y,1,s | 7 | applies to the tasks inside",
                "a,2/m,0,a/n,0,m/b,3,n | 5 | assumed",
                "A-1,2/A,9/b,9,A-1 | 11 | assumed"
            })
    void eachLinkKeepsTheCriticalPathAndIsListed(String rows, double path, String note) throws IOException {
        assertThat(table(rows).criticalPath()).isCloseTo(path, within(1e-9));
        assertThat(String.join("\n", project.notes())).contains(note);
        assertThat(project.counts().linksLeftOut()).isZero();
    }

    @Test
    void aGermanTableIsUnderstoodAndAFinishDateMeansTheEndOfThatDay() throws IOException {
        assertThat(imported("Nr.;Dauer;Vorgänger;Actual finish\n1;3 Tage;;04.03.2026\n2;1 Woche;1EA+2 Tage;"
                                .getBytes(UTF_8))
                        .criticalPath())
                .isCloseTo(10, within(1e-9));
        assertThat(project.progress().get().get(1).time()).isEqualTo("2026-03-04T23:59:59Z");
    }

    @Test
    void aSummarysLinksApplyToTheTasksInside() throws IOException {
        assertThat(table("x,2/s,,x/a,3,,s/b,4,,s/y,1,s").activities())
                .extracting(Activity::id, Activity::after)
                .containsExactly(
                        tuple("x", List.of()),
                        tuple("a", List.of("x")),
                        tuple("b", List.of("x")),
                        tuple("y", List.of("x", "a", "b")));
    }

    @Test
    void idsStayTextAndDistinctInAnyOrder() throws IOException {
        ExpediteModel model = table("1,1,01/01,1,1.10/1.10,1,1.1/1.1,1,no/no,1,on/on,1/\"#x: {y}\",1");
        assertThat(model.network().ids()).containsExactly("1", "01", "1.10", "1.1", "no", "on", "#x: {y}");
        assertThat(model.criticalPath()).isCloseTo(6, within(1e-9));
    }

    @Test
    void narrowEstimatesKeepTheirMeansInASavedSpreadsheet() throws IOException {
        ExpediteModel model = imported(("\uFEFFPlan\r\nTask ID;Task Name;Optimistic;Most"
                        + " likely;Pessimistic;Cost\r\na;Gießen;5;5;5;1.000,00 €\r\nb;B;7,8;7,9;8;\r\n")
                .getBytes(UTF_8));
        assertThat(model.activity(0).name()).isEqualTo("Gießen");
        assertThat(model.activity(0).cost(1)).isEqualTo(100);
        assertThat(model.meanPeriods(0)).isCloseTo(5, within(1e-9));
        assertThat(model.meanPeriods(1)).isCloseTo(7.9, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,1,c/b,1,a/c,1,b/d,1,c | `a` after `c` after `b` after `a`",
                "a,1,a | `a` after `a`",
                "s/a,1,s,s | (a summary)",
                "frame,1/b,1,fraem | plan:3: `b` refers to `fraem`, which is not a task. Did you mean `frame`?",
                "a,1/a,2 | plan:3: The id `a`",
                "a,soon | plan:2: `soon` is not a duration",
                "a,-1 | from zero up",
                "a | has no duration"
            })
    void aFaultNamesItsPlaceAndCause(String rows, String message) {
        assertThatThrownBy(() -> table(rows))
                .isInstanceOf(BadFileException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ERMHDR 8 | cut short",
                "3 1 5 0 0 1 | cut short",
                "<!DOCTYPE p [<!ENTITY e 'x'>]><project/> | DOCTYPE",
                "<html/> | not from Primavera",
                "<project><tasks> | not valid XML",
                "<project/> | no tasks"
            })
    void aFileThatIsNoWholeScheduleIsRefused(String text, String message) {
        assertThatThrownBy(() -> imported(text.getBytes(UTF_8)))
                .isInstanceOf(BadFileException.class)
                .hasMessageContaining(message);
    }
}
