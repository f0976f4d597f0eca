package dev.hasten.ingest.internal;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventBinary;
import dev.hasten.schemas.Origin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** A stable merge sort of events by time, which keeps sorted runs in temporary files once memory is full. */
public final class DiskSort implements AutoCloseable {
    private static final int BYTES_PER_EVENT = 500;
    private static final int MOST_RUNS = 200;
    private static final Comparator<Entry> BY_TIME =
            Comparator.comparing(entry -> entry.event().time());

    private final long memory;
    private final List<Entry> held = new ArrayList<>();
    private final List<FileChannel> runs = new ArrayList<>();
    private Predicate<Event> wanted = event -> true;
    private long heldBytes;
    private long size;
    private Instant first = Instant.MAX;
    private Instant last = Instant.MIN;

    private record Entry(Event event, Origin origin) {}

    /** The next entry of one run. */
    private record Head(Entry entry, int run, Supplier<@Nullable Entry> rest) {}

    /** A sort that holds about so many bytes in memory. */
    public DiskSort(long memory) {
        this.memory = memory;
    }

    /** Adds an event after all that were added before. */
    public void add(Event event, Origin origin) {
        held.add(new Entry(event, origin));
        size++;
        first = event.time().isBefore(first) ? event.time() : first;
        last = event.time().isAfter(last) ? event.time() : last;
        heldBytes += BYTES_PER_EVENT + origin.bytes().length;
        if (heldBytes > memory) {
            spill();
        }
    }

    /** The number of events. */
    public long size() {
        return size;
    }

    /** From the earliest event added to the latest. */
    public Duration span() {
        return size == 0 ? Duration.ZERO : Duration.between(first, last);
    }

    /** Leaves out from now on the events that fail a test, and hands them over. */
    public void keepOnly(Predicate<Event> test, BiConsumer<Event, Origin> dropped) {
        forEach((event, origin) -> {
            if (!test.test(event)) {
                size--;
                dropped.accept(event, origin);
            }
        });
        wanted = wanted.and(test);
    }

    /** Hands over every event, the earliest first. */
    public void forEach(BiConsumer<Event, Origin> action) {
        merge(runs, entry -> {
            if (wanted.test(entry.event())) {
                action.accept(entry.event(), entry.origin());
            }
        });
    }

    /** Writes the events in memory to a new run. If too many runs are open, they are all merged into the new one. */
    private void spill() {
        List<FileChannel> joined = runs.size() < MOST_RUNS ? List.of() : List.copyOf(runs);
        try {
            FileChannel run = FileChannel.open(
                    Files.createTempFile("hasten-", ".sort"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            runs.add(run);
            BinaryEncoder out = new EncoderFactory()
                    .configureBufferSize(1 << 16)
                    .binaryEncoder(Channels.newOutputStream(run), null);
            merge(joined, entry -> write(entry, out));
            out.flush();
        } catch (IOException e) {
            throw noRoom(e);
        }
        joined.forEach(DiskSort::close);
        runs.removeAll(joined);
        held.clear();
        heldBytes = 0;
    }

    private void merge(List<FileChannel> files, Consumer<Entry> action) {
        held.sort(BY_TIME);
        if (files.isEmpty()) {
            held.forEach(action);
            return;
        }
        Queue<Head> heads =
                new PriorityQueue<>(Comparator.comparing(Head::entry, BY_TIME).thenComparingInt(Head::run));
        for (int run = 0; run < files.size(); run++) {
            advance(heads, run, reader(files.get(run)));
        }
        Iterator<Entry> inMemory = held.iterator();
        advance(heads, files.size(), () -> inMemory.hasNext() ? inMemory.next() : null);
        for (Head head = heads.poll(); head != null; head = heads.poll()) {
            action.accept(head.entry());
            advance(heads, head.run(), head.rest());
        }
    }

    private static void advance(Queue<Head> heads, int run, Supplier<@Nullable Entry> rest) {
        Entry next = rest.get();
        if (next != null) {
            heads.add(new Head(next, run, rest));
        }
    }

    private static void write(Entry entry, Encoder out) {
        try {
            EventBinary.write(entry.event(), out);
            out.writeString(entry.origin().place());
            out.writeBytes(entry.origin().bytes());
        } catch (IOException e) {
            throw noRoom(e);
        }
    }

    private static Supplier<@Nullable Entry> reader(FileChannel run) {
        BinaryDecoder in;
        try {
            in = DecoderFactory.get().binaryDecoder(Channels.newInputStream(run.position(0)), null);
        } catch (IOException e) {
            throw noRoom(e);
        }
        return () -> {
            try {
                return in.isEnd()
                        ? null
                        : new Entry(
                                EventBinary.read(in),
                                new Origin(in.readString(), in.readBytes(null).array()));
            } catch (IOException e) {
                throw noRoom(e);
            }
        };
    }

    private static UncheckedIOException noRoom(IOException e) {
        return new UncheckedIOException(
                "The log cannot be sorted in " + System.getProperty("java.io.tmpdir") + ": " + e.getMessage()
                        + ". Make room there, or set java.io.tmpdir.",
                e);
    }

    private static void close(FileChannel run) {
        try {
            run.close();
        } catch (IOException e) {
            throw noRoom(e);
        }
    }

    @Override
    public void close() {
        runs.forEach(DiskSort::close);
    }
}
