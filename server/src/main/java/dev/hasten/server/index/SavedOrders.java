package dev.hasten.server.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.runtime.SavedOrderReader;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A copy of every instance's saved orders, read from the controllers' changelog. Copying only starts once someone opens
 * the control tower, so a controller that nobody looks at does none of this work.
 */
public final class SavedOrders implements AutoCloseable {
    private final Topics topics;
    private final SortedFile file;
    private @Nullable TopicMirror mirror;
    private boolean closed;

    /** Opens the copy under a folder. */
    public SavedOrders(Topics topics, Path folder) {
        this.topics = topics;
        file = new SortedFile(folder.resolve(topics.identity() + "-orders"));
    }

    /** Begins to follow the changelog, unless it does already or no controller has made it yet. */
    public synchronized void follow() {
        Cluster cluster = topics.cluster();
        if (mirror == null && !closed && Topics.exists(cluster, cluster.changelog())) {
            mirror = new TopicMirror(
                    topics,
                    IntStream.range(0, topics.partitions())
                            .mapToObj(number -> new TopicPartition(cluster.changelog(), number))
                            .toList(),
                    cluster.changelog(),
                    file,
                    new TopicMirror.Copy(
                            (record, changes) -> changes.put(
                                    Bytes.wrap(record.key()), requireNonNullElse(record.value(), new byte[0])),
                            file::write,
                            () -> SavedOrderReader.KEY_PREFIXES.forEach(
                                    prefix -> file.deleteAll(prefix.getBytes(UTF_8)))));
        }
    }

    /** The saved order under one of the engine's keys. Null if there is none, or if it has not been copied yet. */
    public @Nullable SavedOrder get(String key) {
        return SavedOrderReader.read(key, name -> file.get(name.getBytes(UTF_8)));
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (mirror != null) {
            mirror.close();
        }
        file.close();
    }
}
