package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.DroppedReadings;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.OutsideEstimate;
import dev.hasten.controller.tracking.Share;
import dev.hasten.schemas.EventType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a chatty sensor from growing its order without end.
 *
 * <p>Of an activity's readings, the order keeps the first, a few dozen of the greatest and a few dozen of the newest.
 * It also keeps the first and the greatest since the newest rework.
 */
final class Readings {
    private static final int KEPT = 36;
    private static final int TRIM_ABOVE = 4 * KEPT;
    private static final Comparator<Fact> GREATEST =
            Comparator.comparing(Fact::share).reversed().thenComparing(Fact.ORDER);

    private Readings() {}

    /** Drops an activity's old readings, if it has too many. */
    static Ledger trim(Ledger ledger, String activity) {
        if (ledger.read().reports(activity).readings() <= TRIM_ABOVE) {
            return ledger;
        }
        List<Fact> events = ledger.facts();
        List<Fact> own = Facts.standing(events).stream()
                .filter(fact -> activity.equals(fact.event().activity()))
                .toList();
        List<Fact> readings = own.stream().filter(Fact::isReading).toList();
        NavigableSet<Long> reworks = new TreeSet<>(Set.of(Fact.NEVER));
        own.stream().filter(fact -> fact.type() == EventType.REWORKED).forEach(fact -> reworks.add(fact.time()));

        Set<Fact> kept = worthKeeping(readings, reworks);
        Set<String> gone = new HashSet<>();
        List<DroppedReadings> dropped = new ArrayList<>(ledger.read().dropped());
        for (Fact reading : readings) {
            if (kept.contains(reading)) {
                continue;
            }
            gone.add(reading.event().id());
            if (!isDoubtful(reading, reworks)) {
                long rework = requireNonNull(reworks.lower(reading.time()));
                remember(dropped, new DroppedReadings(activity, rework, reading.time(), reading.share()));
            }
        }
        return ledger.without(gone, events, dropped);
    }

    private static Set<Fact> worthKeeping(List<Fact> readings, NavigableSet<Long> reworks) {
        List<Fact> aboveZero =
                readings.stream().filter(fact -> !fact.share().isNone()).toList();
        List<Fact> sinceRework =
                aboveZero.stream().filter(fact -> fact.time() > reworks.last()).toList();
        List<Fact> surelySinceRework =
                sinceRework.stream().filter(fact -> !isDoubtful(fact, reworks)).toList();
        Set<Fact> kept = new HashSet<>(aboveZero.subList(Math.max(0, aboveZero.size() - KEPT), aboveZero.size()));
        for (List<Fact> group : List.of(aboveZero, sinceRework, surelySinceRework)) {
            group.stream().limit(1).forEach(kept::add);
            group.stream().sorted(GREATEST).limit(KEPT).forEach(kept::add);
        }
        // The first reading to name a reference is what links the order to that reference.
        Set<String> named = new HashSet<>();
        readings.stream()
                .filter(reading -> named.addAll(reading.event().references()))
                .forEach(kept::add);
        return kept;
    }

    /** Keeps only the newest few dozen estimates of an activity, or of the whole order if {@code activity} is null. */
    static Ledger trimEstimates(Ledger ledger, @Nullable String activity) {
        OutsideEstimate newest = ledger.read().estimate(activity);
        if (newest == null || newest.count() <= TRIM_ABOVE) {
            return ledger;
        }
        List<Fact> events = ledger.facts();
        List<String> own = Facts.standing(events).stream()
                .filter(fact -> fact.type() == EventType.ESTIMATED
                        && Objects.equals(activity, fact.event().activity()))
                .map(fact -> fact.event().id())
                .toList();
        return ledger.without(
                Set.copyOf(own.subList(0, own.size() - KEPT)),
                events,
                ledger.read().dropped());
    }

    /**
     * Whether a reading's time is a guess that reaches back to a rework, so that the reading may have been set aside.
     */
    private static boolean isDoubtful(Fact reading, NavigableSet<Long> reworks) {
        Instant since = reading.event().guessedSince();
        return since != null && since.toEpochMilli() <= requireNonNull(reworks.lower(reading.time()));
    }

    /** Merges a dropped reading into the summary for its activity and its rework. */
    private static void remember(List<DroppedReadings> dropped, DroppedReadings more) {
        for (int i = 0; i < dropped.size(); i++) {
            DroppedReadings known = dropped.get(i);
            if (known.activity().equals(more.activity()) && known.since() == more.since()) {
                Share greatest = Collections.max(List.of(known.greatest(), more.greatest()));
                dropped.set(
                        i,
                        new DroppedReadings(
                                known.activity(), known.since(), Math.max(known.latest(), more.latest()), greatest));
                return;
            }
        }
        dropped.add(more);
    }
}
