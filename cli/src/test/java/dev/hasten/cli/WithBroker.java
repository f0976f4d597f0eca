package dev.hasten.cli;

import dev.hasten.cli.broker.EmbeddedBroker;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Tests that share one embedded broker, each under a prefix of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class WithBroker {
    Outsider client;
    Path folder;
    private EmbeddedBroker broker;

    @BeforeAll
    void startBroker(@TempDir Path data) {
        broker = EmbeddedBroker.start(data, 0, EmbeddedBroker.NO_SYNC);
    }

    @BeforeEach
    void connect(@TempDir Path own) {
        folder = own;
        client = new Outsider(broker.address(), own);
    }

    @AfterEach
    void disconnect() {
        client.close();
    }

    @AfterAll
    void stopBroker() {
        broker.close();
    }
}
