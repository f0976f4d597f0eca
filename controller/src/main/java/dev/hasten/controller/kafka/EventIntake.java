package dev.hasten.controller.kafka;

import dev.hasten.schemas.Batch;
import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * Stores what HTTP and MQTT bring. It gives up soon when Kafka is away, so that senders hear of it and memory stays
 * bounded.
 */
public final class EventIntake implements AutoCloseable {
    private static final Duration BLOCK = Duration.ofSeconds(2);
    private static final Duration DELIVERY = Duration.ofSeconds(8);

    private final Topics topics;
    private final Producer<byte[], byte[]> producer;

    public EventIntake(Topics topics) {
        this.topics = topics;
        producer = topics.cluster()
                .producer(Map.of(
                        ProducerConfig.LINGER_MS_CONFIG,
                        2,
                        ProducerConfig.MAX_BLOCK_MS_CONFIG,
                        BLOCK.toMillis(),
                        ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                        (int) DELIVERY.toMillis() / 2,
                        ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                        (int) DELIVERY.toMillis()));
    }

    /** Completes once Kafka has a batch's events and rejections, and exceptionally if it may lack some. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    public CompletableFuture<Boolean> store(Batch batch) {
        CompletableFuture<Boolean> stored = new CompletableFuture<>();
        AtomicInteger left = new AtomicInteger(1);
        Callback count = (at, failure) -> {
            if (failure != null) {
                stored.completeExceptionally(failure);
            } else if (left.decrementAndGet() == 0) {
                stored.complete(true);
            }
        };
        Stream<ProducerRecord<byte[], byte[]>> records = EventSender.records(topics, batch);
        try {
            for (Iterator<ProducerRecord<byte[], byte[]>> next = records.iterator();
                    next.hasNext() && !stored.isDone(); ) {
                left.incrementAndGet();
                producer.send(next.next(), count);
            }
        } catch (KafkaException | IllegalStateException e) {
            stored.completeExceptionally(e);
        }
        if (left.decrementAndGet() == 0) {
            stored.complete(true);
        }
        return stored;
    }

    @Override
    public void close() {
        producer.close(BLOCK);
    }
}
