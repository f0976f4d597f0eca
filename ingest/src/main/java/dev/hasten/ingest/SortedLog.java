package dev.hasten.ingest;

import dev.hasten.ingest.internal.DiskSort;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Event logs of any size, in order of event time. Events of one instant keep the order of their files and lines.
 *
 * <p>Every file is read before the first event comes out. An event is rejected if a gap of over five years lies between
 * it and most of the log, since one wrong year would otherwise move the clock of every order.
 */
public final class SortedLog implements AutoCloseable {

    private final DiskSort sort;
    private final Consumer<Rejection> rejections;

    private SortedLog(DiskSort sort, Consumer<Rejection> rejections) {
        this.sort = sort;
        this.rejections = rejections;
    }

    /** Reads logs, holding at most an eighth of the heap in memory and the rest in temporary files. */
    public static SortedLog read(List<Path> files, ReadOptions options, Consumer<Rejection> rejections) {
        return read(
                files,
                options,
                rejections,
                Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8));
    }

    static SortedLog read(List<Path> files, ReadOptions options, Consumer<Rejection> rejections, long memory) {
        SortedLog log = new SortedLog(new DiskSort(memory), rejections);
        Collector sink = new Collector(log.sort, rejections);
        try {
            files.forEach(file -> EventFiles.read(file, options, sink));
            sink.ignored.forEach((cause, ignored) -> options.warnings()
                    .accept((ignored.count() == 1 ? "1 entry is" : ignored.count() + " entries are")
                            + " left out, since " + cause + ". The first is at " + ignored.first() + "."));
            log.rejectOutliers();
            return log;
        } catch (RuntimeException e) {
            log.close();
            throw e;
        }
    }

    private record Ignored(long count, String first) {}

    /** Hands events to the sort, and counts what is ignored by its cause. */
    private static final class Collector implements EventSink {
        private final Map<String, Ignored> ignored = new LinkedHashMap<>();
        private final DiskSort sort;
        private final Consumer<Rejection> rejections;

        Collector(DiskSort sort, Consumer<Rejection> rejections) {
            this.sort = sort;
            this.rejections = rejections;
        }

        @Override
        public void accept(Event event, Origin origin) {
            sort.add(event, origin);
        }

        @Override
        public void reject(Rejection rejection) {
            rejections.accept(rejection);
        }

        @Override
        public void ignore(Origin origin, String cause) {
            ignored.merge(
                    cause, new Ignored(1, origin.place()), (known, one) -> new Ignored(known.count + 1, known.first));
        }
    }

    /** A stretch of the log without a gap of five years. */
    private static final class Era {
        final Instant first;
        Instant last;
        long events;

        Era(Instant first) {
            this.first = first;
            last = first;
        }

        boolean reaches(Instant later) {
            return Duration.between(last, later).compareTo(Event.FAR) <= 0;
        }

        void add(Instant time) {
            last = time;
            events++;
        }
    }

    private void rejectOutliers() {
        if (sort.span().compareTo(Event.FAR) <= 0) {
            return;
        }
        List<Era> eras = new ArrayList<>();
        sort.forEach((event, origin) -> {
            if (eras.isEmpty() || !eras.get(eras.size() - 1).reaches(event.time())) {
                eras.add(new Era(event.time()));
            }
            eras.get(eras.size() - 1).add(event.time());
        });
        Era main = Collections.max(eras, Comparator.comparingLong(era -> era.events));
        sort.keepOnly(
                event -> !event.time().isBefore(main.first) && !event.time().isAfter(main.last), (event, origin) -> {
                    String reason = "The time " + event.time()
                            + " is over five years from the log's other events, which lie from " + main.first + " to "
                            + main.last + ". Correct the sender's clock, or replay that era apart.";
                    rejections.accept(Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event));
                });
    }

    /** The number of events. */
    public long size() {
        return sort.size();
    }

    /** Hands over every event, the earliest first. */
    public void forEach(BiConsumer<Event, Origin> action) {
        sort.forEach(action);
    }

    /** Deletes the temporary files. */
    @Override
    public void close() {
        sort.close();
    }
}
