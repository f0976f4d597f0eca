package dev.hasten.controller.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.Kinds;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.WorkCalendar;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Day 0 is Monday 2 March 2026, 09:00 in Berlin. */
class CalendarTest {
    private static final Timing WEEKDAYS = Shop.DAILY.with(new WorkCalendar(
            ZoneId.of("Europe/Berlin"),
            EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY),
            List.of(LocalDate.of(2026, 3, 10)),
            List.of(LocalDate.of(2026, 3, 14))));

    @Test
    void aWeekendIsNoProgressNoSilenceAndNoTimeLeft() {
        Shop shop = new Shop(Settings.LIVE.inShadow(), WEEKDAYS);
        shop.send(4, EventType.OPENED, "model", "shop", "due", Shop.day(14));
        Snapshot friday = shop.status(4).snapshot();
        Snapshot sunday = shop.status(6.5).snapshot();
        Snapshot monday = shop.status(7).snapshot();

        // Friday, Monday, Wednesday to Saturday: Tuesday is a holiday, and that Saturday is worked.
        assertThat(List.of(friday, sunday, monday))
                .extracting(Snapshot::periodsLeft)
                .containsExactly(6, 6, 5);
        assertThat(List.of(friday, sunday, monday))
                .extracting(order -> order.state().get("ship"))
                .containsExactly(0, 0, 1);
        assertThat(shop.status(9.9).snapshot().flags()).isEmpty();
        assertThat(shop.status(10).snapshot().flags()).containsEntry("cut", "silent");
        assertThat(shop.decisions)
                .extracting(decision -> decision.snapshot().time())
                .isSubsetOf(Shop.day(4), Shop.day(7), Shop.day(9), Shop.day(10));
    }

    @Test
    void theModelsDueDateCountsWorkingDaysAndKeepsTheLocalHourWhenTheClocksChange() {
        Shop shop = new Shop(Settings.LIVE, WEEKDAYS);
        shop.send(21, EventType.OPENED, "model", "shop");
        assertThat(shop.last().snapshot().due()).isEqualTo("2026-04-03T07:00:00Z");
    }

    @Test
    void anOrderOpenedOnASundayIsReviewedAtOnceAndItsFirstPeriodIsMonday() {
        Shop shop = new Shop(Settings.LIVE, WEEKDAYS);
        shop.send(-1, EventType.OPENED, "model", "shop");
        assertThat(shop.last().snapshot().time()).isEqualTo(Shop.day(-1));
        assertThat(shop.saved.wakeUp())
                .isLessThanOrEqualTo(Instant.parse("2026-03-02T23:00:00Z").toEpochMilli())
                .isGreaterThan(Shop.day(0).toEpochMilli());
    }

    @ParameterizedTest
    @ValueSource(strings = {"Europe/Berlin", "America/Santiago", "Australia/Lord_Howe", "Asia/Kolkata"})
    void workingTimeNeverRunsBackwardsAndEachWorkingDayIsOnePeriod(String name) {
        ZoneId zone = ZoneId.of(name);
        Timing timing = Shop.DAILY.with(
                new WorkCalendar(zone, EnumSet.complementOf(EnumSet.of(DayOfWeek.FRIDAY)), List.of(), List.of()));
        long start = LocalDate.of(2026, 1, 1).atStartOfDay(zone).toInstant().toEpochMilli();
        long end = LocalDate.of(2026, 12, 31).atStartOfDay(zone).toInstant().toEpochMilli();
        assertThat(timing.periods(start, end)).isEqualTo(52 * 6);
        for (long time = start; time < end; time += 1_200_000) {
            long resumes = timing.real(timing.working(time));
            assertThat(timing.working(time + 1_200_000)).isGreaterThanOrEqualTo(timing.working(time));
            assertThat(resumes).isGreaterThanOrEqualTo(time);
            assertThat(timing.working(resumes)).isEqualTo(timing.working(time));
        }
    }

    @Test
    void aWaitEndsByTheClockAndAPolicyFileKeepsTheCalendar() {
        List<Effort> work = List.of(new Effort("regular", 1, Distribution.of(1)));
        Policy policy = new ExpediteModel(
                        "shop",
                        WEEKDAYS,
                        new Costs(1, 0, 9),
                        OptionalInt.empty(),
                        List.of(
                                Activity.measured("pour", List.of(), 1, work),
                                Activity.hidden("cure", List.of("pour"), Distribution.of(2), List.of(Effort.WAIT)),
                                Activity.measured("build", List.of("cure"), 1, work)))
                .solve(SolveOptions.defaults());
        Shop shop = new Shop(Settings.HISTORY, Kinds.name(PolicyFile.decode(PolicyFile.encode(policy)))).open(20);
        shop.send(3.5, EventType.COMPLETED, "activity", "pour");
        shop.until(7.6);
        assertThat(shop.last().commands()).containsExactly(new Command("build", "regular"));
        assertThat(shop.last().snapshot().time()).isEqualTo(Shop.day(7.5));
    }
}
