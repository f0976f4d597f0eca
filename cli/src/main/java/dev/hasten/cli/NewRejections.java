package dev.hasten.cli;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Rejection;
import java.io.IOException;
import org.apache.kafka.common.errors.AuthorizationException;

/** Tells a sender what the controller rejects from now on. Only the controller can check an event against its model. */
final class NewRejections implements AutoCloseable {
    private static final int SHOWN = 5;

    private final TopicReader reader;
    private final Terminal terminal;
    private long count;

    NewRejections(Cluster cluster, Terminal terminal) {
        this.terminal = terminal;
        reader = new TopicReader(cluster, Topic.REJECTED);
        reader.skipToEnd();
    }

    /** Prints the first few rejections so far, and how many there are. */
    void report() {
        try {
            reader.catchUp(record -> take(record.value()));
        } catch (AuthorizationException e) {
            terminal.note("You may not read the rejected topic, so rejected events are not counted here.");
        }
        if (count > 0) {
            terminal.warn("The controller rejected " + Words.count(count, "event") + " meanwhile.");
        }
    }

    private void take(byte[] value) {
        count++;
        if (count > SHOWN) {
            return;
        }
        try {
            terminal.note(Words.rejection(Json.read(value, Rejection.class)));
        } catch (IOException e) {
            terminal.note("A record on the rejected topic cannot be read.");
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
