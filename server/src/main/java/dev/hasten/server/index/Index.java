package dev.hasten.server.index;

import static dev.hasten.server.index.IndexKeys.REJECTED;
import static dev.hasten.server.index.IndexKeys.RESULT;
import static dev.hasten.server.index.IndexKeys.STATUS;
import static dev.hasten.server.index.IndexKeys.append;
import static dev.hasten.server.index.IndexKeys.decisionsOf;
import static dev.hasten.server.index.IndexKeys.join;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.analysis.results.OrderResult;
import dev.hasten.analysis.results.ResultBook;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Stall;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.schemas.Wire;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A local copy of every order's status and result, every decision and every rejection, from which HTTP is answered. A
 * consumer of its own keeps the copy up to date, so it never slows the controller. {@link IndexKeys} gives the keys.
 *
 * <p>All values are JSON. A status has one more byte in front, its {@link Mark}, so that orders can be counted without
 * parsing them.
 */
public final class Index implements AutoCloseable {
    /** An open order is at risk if it is flagged, or this likely to be late even under its policy. */
    private static final double AT_RISK_CHANCE = 0.5;

    private static final int MARK_BYTES = 1;

    /** A page ends after so many records have been looked at, even if few of them passed its filter. */
    private static final int MOST_SCANNED = 100_000;

    private final Cluster cluster;
    private final Wire wire;
    private final SortedFile file;

    /** The number of statuses with each {@link Mark}. */
    private final AtomicIntegerArray counts = new AtomicIntegerArray(Mark.values().length);

    private final TopicMirror mirror;
    private @Nullable WorkList work;
    private @Nullable ResultBook results;

    /** How a stored status is counted. The codes are stored on disk, so they must not change. */
    private enum Mark {
        ENDED(0),
        OPEN(1),
        AT_RISK(2),
        SHARED_POOL(3);

        final int code;

        Mark(int code) {
            this.code = code;
        }

        static Mark of(Snapshot order) {
            if (!order.capacity().isEmpty()) {
                return SHARED_POOL;
            }
            if (order.phase() != Phase.OPEN) {
                return ENDED;
            }
            boolean likelyLate = order.figures().getOrDefault("lateChance", 0.0) >= AT_RISK_CHANCE;
            return likelyLate || !order.flags().isEmpty() ? AT_RISK : OPEN;
        }
    }

    /** A decision, and its offset in its partition. */
    public record Placed(Decision decision, long offset) {}

    /** Some items, and the cursor for more; null after the last. */
    public record Slice(List<JsonNode> items, @Nullable String next) {}

    /** Opens the index under a folder, and goes on from where it was. */
    public Index(Topics topics, Wire wire, Path folder, MeterRegistry metrics) {
        this.wire = wire;
        cluster = topics.cluster();
        file = new SortedFile(folder.resolve(topics.identity() + "-index"));
        file.forEach(STATUS, (key, value) -> counts.incrementAndGet(value[0]));
        List<TopicPartition> partitions = Stream.of(Topic.STATUS, Topic.DECISIONS, Topic.REJECTED)
                .flatMap(topic -> topics.partitionsOf(topic).stream())
                .toList();
        Gauge.builder("hasten.orders.open", () -> counts.get(Mark.OPEN.code) + counts.get(Mark.AT_RISK.code))
                .description("Open orders, on all instances")
                .register(metrics);
        Gauge.builder("hasten.orders.at.risk", () -> counts.get(Mark.AT_RISK.code))
                .description("Open orders that are flagged or likely late")
                .register(metrics);
        mirror = new TopicMirror(
                topics,
                partitions,
                cluster.name(Topic.STATUS),
                file,
                new TopicMirror.Copy(this::add, this::write, this::clearStatuses));
        Stall.gauge("index", mirror::stalledFor, metrics);
    }

    /** Why its answers are out of date, if they are. */
    public Optional<String> trouble() {
        return Stall.trouble("index", mirror.stalledFor())
                .or(() -> mirror.isFilled() ? Optional.empty() : Optional.of("The index of orders is catching up."));
    }

    private synchronized void clearStatuses() {
        file.deleteAll(STATUS);
        IntStream.range(0, counts.length()).forEach(mark -> counts.set(mark, 0));
        work = null;
    }

    private synchronized void write(Map<Bytes, byte[]> changes) {
        int[] countChanges = new int[counts.length()];
        changes.forEach((key, value) -> countChange(key.get(), value, countChanges));
        file.write(changes);
        IntStream.range(0, countChanges.length).forEach(mark -> counts.addAndGet(mark, countChanges[mark]));
        WorkList list = work;
        if (list != null) {
            changes.forEach((key, value) -> updateList(list, key.get(), value));
        }
        ResultBook book = results;
        if (book != null) {
            changes.forEach((key, value) -> updateBook(book, key.get(), value));
        }
    }

    /** The results of orders. They are only held in memory once someone has asked for them. */
    public synchronized ResultBook resultBook() {
        if (results == null) {
            ResultBook book = new ResultBook();
            file.forEach(RESULT, (key, value) -> updateBook(book, key, value));
            results = book;
        }
        return results;
    }

    private static void updateBook(ResultBook book, byte[] key, byte[] value) {
        if (key[0] == RESULT[0]) {
            book.put(new String(key, UTF_8), value.length == 0 ? null : read(value, OrderResult.class));
        }
    }

    /** Stores an order's result. A decision without one removes it again, as when a late order gets more time. */
    private void addResult(Snapshot order, Map<Bytes, byte[]> changes) {
        OrderResult result = OrderResult.of(order);
        Bytes key = Bytes.wrap(join(RESULT, OrderResult.key(order).getBytes(UTF_8)));
        if (result != null) {
            changes.put(key, Json.bytes(result));
        } else if (order.sequence() > 1 && (changes.containsKey(key) || file.get(key.get()) != null)) {
            changes.put(key, new byte[0]);
        }
    }

    /** The open orders. They are only held in memory once someone has asked for them. */
    public synchronized WorkList workList() {
        if (work == null) {
            WorkList list = new WorkList();
            file.forEach(STATUS, (key, value) -> updateList(list, key, value));
            work = list;
        }
        return work;
    }

    private static void updateList(WorkList list, byte[] key, byte[] value) {
        if (key[0] == STATUS[0]) {
            boolean isGone = value.length == 0 || value[0] == Mark.ENDED.code;
            list.put(new String(key, 1, key.length - 1, UTF_8), isGone ? null : parse(value, MARK_BYTES));
        }
    }

    private void countChange(byte[] key, byte[] value, int[] countChanges) {
        byte[] old = key[0] == STATUS[0] ? file.get(key) : null;
        if (old != null) {
            countChanges[old[0]]--;
        }
        if (key[0] == STATUS[0] && value.length > 0) {
            countChanges[value[0]]++;
        }
    }

    private void add(ConsumerRecord<byte[], byte[]> record, Map<Bytes, byte[]> changes) {
        byte[] order = requireNonNullElse(record.key(), new byte[0]);
        byte[] value = requireNonNullElse(record.value(), new byte[0]);
        try {
            if (record.topic().equals(cluster.name(Topic.REJECTED))) {
                changes.put(Bytes.wrap(IndexKeys.rejection(record)), Json.bytes(Json.read(value, Rejection.class)));
            } else if (record.topic().equals(cluster.name(Topic.DECISIONS))) {
                Decision decision = wire.decode(value, Decision.class);
                changes.put(Bytes.wrap(append(decisionsOf(order), record.offset())), Json.bytes(decision));
                addResult(decision.snapshot(), changes);
            } else {
                changes.put(
                        Bytes.wrap(join(STATUS, order)),
                        value.length == 0 ? value : marked(wire.decode(value, Status.class)));
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(Index.class)
                    .warn(
                            "{}-{}@{} was not written by Hasten, and is skipped.",
                            record.topic(),
                            record.partition(),
                            record.offset());
        }
    }

    private static byte[] marked(Status status) {
        return join(new byte[] {(byte) Mark.of(status.snapshot()).code}, Json.bytes(status));
    }

    /** Whether the index has every record of a partition before an offset. */
    public boolean hasReached(TopicPartition partition, long offset) {
        return mirror.hasReached(partition, offset);
    }

    /** An order's status. */
    public Optional<JsonNode> status(String order) {
        return Optional.ofNullable(file.get(join(STATUS, order.getBytes(UTF_8))))
                .map(value -> parse(value, MARK_BYTES));
    }

    /** The statuses that pass a filter, sorted by the order's name. A page may be short although more follow. */
    public Slice statuses(@Nullable String cursor, int limit, StatusFilter filter) {
        return page(STATUS, cursor, limit, MARK_BYTES, filter);
    }

    /** An order's decisions, oldest first. */
    public Slice decisions(String order, @Nullable String cursor, int limit) {
        return page(decisionsOf(order.getBytes(UTF_8)), cursor, limit, 0, StatusFilter.NONE);
    }

    /** The rejections, oldest first. */
    public Slice rejections(@Nullable String cursor, int limit) {
        return page(REJECTED, cursor, limit, 0, StatusFilter.NONE);
    }

    /** An order's last decisions, newest first. */
    public List<JsonNode> newestDecisions(String order, int limit) {
        return newest(decisionsOf(order.getBytes(UTF_8)), limit, (key, value) -> parse(value, 0));
    }

    /** The last rejections, newest first, each with its {@code time} and without its {@code bytes}. */
    public List<JsonNode> newestRejections(int limit) {
        return newest(REJECTED, limit, (key, value) -> {
            ObjectNode rejection = (ObjectNode) parse(value, 0);
            return rejection
                    .put("time", IndexKeys.timeOfRejection(key).toString())
                    .without("bytes");
        });
    }

    private List<JsonNode> newest(byte[] prefix, int limit, BiFunction<byte[], byte[], JsonNode> item) {
        List<JsonNode> items = new ArrayList<>();
        file.scanBackwards(prefix, append(prefix, Long.MAX_VALUE), (key, value) -> {
            items.add(item.apply(key, value));
            return items.size() < limit;
        });
        return items;
    }

    /** An order's last decision before an offset. */
    public Optional<Placed> decisionBefore(String order, long offset) {
        byte[] prefix = decisionsOf(order.getBytes(UTF_8));
        List<Placed> found = new ArrayList<>();
        file.scanBackwards(prefix, append(prefix, Math.max(0, offset - 1)), (key, value) -> {
            found.add(
                    new Placed(read(value, Decision.class), ByteBuffer.wrap(key).getLong(prefix.length)));
            return false;
        });
        return found.stream().filter(placed -> placed.offset() < offset).findFirst();
    }

    private Slice page(byte[] prefix, @Nullable String cursor, int limit, int bytesBeforeJson, StatusFilter filter) {
        List<JsonNode> items = new ArrayList<>();
        AtomicReference<@Nullable String> next = new AtomicReference<>();
        AtomicInteger scanned = new AtomicInteger();
        byte[] from =
                cursor == null ? prefix : join(prefix, Base64.getUrlDecoder().decode(cursor));
        file.scan(prefix, from, (key, value) -> {
            if (items.size() == limit || scanned.incrementAndGet() > MOST_SCANNED) {
                next.set(cursorOf(Arrays.copyOfRange(key, prefix.length, key.length)));
                return false;
            }
            if (filter.mayPass(value)) {
                Optional.of(parse(value, bytesBeforeJson))
                        .filter(filter::passes)
                        .ifPresent(items::add);
            }
            return true;
        });
        return new Slice(items, next.get());
    }

    /** The cursor for a page that starts at a key. */
    public static String cursorOf(byte[] key) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(key);
    }

    private static <T> T read(byte[] value, Class<T> type) {
        try {
            return Json.read(value, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static JsonNode parse(byte[] value, int bytesBeforeJson) {
        try {
            return Json.parse(Arrays.copyOfRange(value, bytesBeforeJson, value.length));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        mirror.close();
        file.close();
    }
}
