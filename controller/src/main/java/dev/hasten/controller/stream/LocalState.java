package dev.hasten.controller.stream;

import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.Topics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.apache.kafka.common.utils.Utils;

/**
 * An instance's local copy of the saved orders. Kafka keeps the record of an order's expiry only for a while. A copy
 * that was last updated before then would miss the expiry and go on deciding for the order, so it is rebuilt.
 */
final class LocalState {
    private final Topics topics;
    private final Path folder;
    private final Path lastCurrent;

    LocalState(Topics topics, Path stateFolder) {
        this.topics = topics;
        // State from another cluster's topics must never be taken for these.
        folder = stateFolder.resolve(topics.identity());
        lastCurrent = stateFolder.resolve(topics.identity() + "-current");
    }

    Path folder() {
        return folder;
    }

    /** Deletes the copy if it may have missed an expiry. */
    void dropIfStale() {
        try {
            if (Files.exists(folder) && isStale()) {
                Utils.delete(folder.toFile());
            }
        } catch (IOException e) {
            throw new ClusterException("The outdated copy in " + folder + " cannot be removed. Delete that folder.", e);
        }
    }

    private boolean isStale() throws IOException {
        return !Files.exists(lastCurrent)
                || Files.getLastModifiedTime(lastCurrent)
                        .toInstant()
                        .plus(topics.copyLifetime(topics.cluster().changelog()))
                        .isBefore(Instant.now());
    }

    /** Notes that the copy is up to date. */
    void markCurrent() {
        try {
            Files.writeString(lastCurrent, Instant.now().toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
