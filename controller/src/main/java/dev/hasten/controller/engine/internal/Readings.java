package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Dropped;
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
 * Keeps a chatty sensor from growing its order without end. Of an activity's readings it keeps the first, and a few
 * dozen each of the greatest and the newest: both of all, and of those since the newest rework.
 */
final class Readings {
    private static final int KEPT = 36;
    private static final int TRIM_ABOVE = 4 * KEPT;
    private static final Comparator<Fact> GREATEST =
            Comparator.comparing(Fact::share).reversed().thenComparing(Fact.ORDER);

    private Readings() {}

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
        List<Fact> signs =
                readings.stream().filter(fact -> !fact.share().isNone()).toList();
        List<Fact> sinceRework =
                signs.stream().filter(fact -> fact.time() > reworks.last()).toList();
        Set<Fact> kept = new HashSet<>(signs.subList(Math.max(0, signs.size() - KEPT), signs.size()));
        for (List<Fact> era : List.of(
                signs,
                sinceRework,
                sinceRework.stream().filter(fact -> !isDoubtful(fact, reworks)).toList())) {
            era.stream().limit(1).forEach(kept::add);
            era.stream().sorted(GREATEST).limit(KEPT).forEach(kept::add);
        }
        // The first reading to name a reference is what links the order to it.
        Set<String> named = new HashSet<>();
        readings.stream()
                .filter(reading -> named.addAll(reading.event().references()))
                .forEach(kept::add);
        Set<String> gone = new HashSet<>();
        List<Dropped> dropped = new ArrayList<>(ledger.read().dropped());
        for (Fact reading : readings) {
            if (!kept.contains(reading)) {
                gone.add(reading.event().id());
            }
            if (!kept.contains(reading) && !isDoubtful(reading, reworks)) {
                remember(
                        dropped,
                        new Dropped(
                                activity,
                                requireNonNull(reworks.lower(reading.time())),
                                reading.time(),
                                reading.share()));
            }
        }
        return ledger.without(gone, events, dropped);
    }

    /** Keeps the newest few dozen estimates of an activity, or with null of the whole order. */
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

    /** Whether its time is a guess that reaches back to a rework, so that it may have been set aside. */
    private static boolean isDoubtful(Fact reading, NavigableSet<Long> reworks) {
        Instant since = reading.event().guessedSince();
        return since != null && since.toEpochMilli() <= requireNonNull(reworks.lower(reading.time()));
    }

    private static void remember(List<Dropped> dropped, Dropped more) {
        for (int i = 0; i < dropped.size(); i++) {
            Dropped known = dropped.get(i);
            if (known.activity().equals(more.activity()) && known.since() == more.since()) {
                Share greatest = Collections.max(List.of(known.greatest(), more.greatest()));
                dropped.set(
                        i,
                        new Dropped(
                                known.activity(), known.since(), Math.max(known.latest(), more.latest()), greatest));
                return;
            }
        }
        dropped.add(more);
    }
}
