package dev.hasten.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.AfterAll;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

class DockerKafkaTest extends EndToEndScenario {
    private KafkaContainer kafka;

    @Override
    String servers() {
        assumeTrue(DockerClientFactory.instance().isDockerAvailable(), "Skipped: there is no Docker engine.");
        if (kafka == null) {
            kafka = new KafkaContainer("apache/kafka:4.4.0");
            kafka.start();
        }
        return kafka.getBootstrapServers();
    }

    @AfterAll
    void stopKafka() {
        if (kafka == null) {
            System.out.println("DockerKafkaTest is skipped: there is no Docker engine.");
        } else {
            kafka.stop();
        }
    }
}
