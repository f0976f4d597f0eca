package dev.hasten.ingest.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.lifecycle.MqttClientConnectedContext;
import com.hivemq.client.mqtt.lifecycle.MqttClientDisconnectedContext;
import com.hivemq.client.mqtt.lifecycle.MqttDisconnectSource;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import com.hivemq.client.mqtt.mqtt3.lifecycle.Mqtt3ClientConnectedContext;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.Mqtt3Subscribe;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.Mqtt3Subscription;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.suback.Mqtt3SubAckReturnCode;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.mapping.Arrival;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Spelling;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Subscribes at QoS 1 in a persistent session, and acknowledges a message only once it is stored. The MQTT broker
 * therefore keeps whatever has not been, through any outage on either side. {@link ArrivalClock} stamps the events
 * that have no time of their own.
 */
public final class MqttSource implements AutoCloseable {
    private static final Duration RETRY = Duration.ofSeconds(1);

    private static final Duration KEEP_ALIVE = Duration.ofSeconds(30);
    private static final Duration CLOCK_CHECK = Duration.ofMillis(100);

    private final ArrivalClock clock;
    private final AtomicLong guessed = new AtomicLong();
    private final Mqtt3AsyncClient client;
    private final Subscription subscription;
    private final ReadOptions options;
    private final Function<Batch, CompletableFuture<?>> store;
    private final ScheduledExecutorService worker = Executors.newSingleThreadScheduledExecutor();
    private final AtomicBoolean warned = new AtomicBoolean();
    private @Nullable Instant guessesToldSince;
    private volatile boolean subscribed;
    private volatile boolean closed;

    /**
     * What to listen to.
     *
     * @param broker {@code mqtt://HOST:PORT}, or {@code mqtts://} for TLS
     * @param clientId names the session, so it must stay the same from run to run
     * @param login USER:PASSWORD, if the broker needs one
     */
    public record Subscription(
            URI broker,
            String clientId,
            List<String> filters,
            @Nullable String login) {
        public Subscription {
            filters.forEach(MqttTopicFilter::of);
        }

        @Override
        public String toString() {
            return broker.toString();
        }
    }

    /**
     * Connects in the background, and again whenever the connection is lost.
     *
     * @param heard a file in which to note when it last listened, which bounds the age of what is queued meanwhile
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The listeners hear of every success and failure.
    public MqttSource(
            Subscription subscription,
            ReadOptions options,
            @Nullable Path heard,
            Function<Batch, CompletableFuture<?>> store) {
        clock = new ArrivalClock(InstantSource.system(), heard);
        this.subscription = subscription;
        this.options = options;
        this.store = store;
        boolean secure = "mqtts".equals(subscription.broker().getScheme());
        int port = subscription.broker().getPort();
        int usualPort = secure ? 8883 : 1883;
        Mqtt3ClientBuilder builder = Mqtt3Client.builder()
                .identifier(subscription.clientId())
                .serverHost(subscription.broker().getHost())
                .serverPort(port >= 0 ? port : usualPort)
                .addConnectedListener(this::onConnected)
                .addDisconnectedListener(this::onDisconnected);
        String login = subscription.login();
        if (login != null) {
            String[] parts = (login + (login.contains(":") ? "" : ":")).split(":", 2);
            builder = builder.simpleAuth()
                    .username(parts[0])
                    .password(parts[1].getBytes(UTF_8))
                    .applySimpleAuth();
        }
        client = (secure ? builder.sslWithDefaultConfig() : builder).buildAsync();
        client.publishes(MqttGlobalPublishFilter.ALL, this::take, worker, true);
        client.connectWith()
                .cleanSession(false)
                .keepAlive((int) KEEP_ALIVE.toSeconds())
                .send();
        worker.scheduleWithFixedDelay(clock::check, 0, CLOCK_CHECK.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void onConnected(MqttClientConnectedContext context) {
        boolean sessionPresent =
                ((Mqtt3ClientConnectedContext) context).getConnAck().isSessionPresent();
        if (!sessionPresent && clock.hasListened()) {
            options.warnings()
                    .accept("The MQTT broker " + subscription + " has not kept the session "
                            + Spelling.quote(subscription.clientId())
                            + ", so messages sent while Hasten was away are lost,"
                            + " but for retained ones. Turn on the broker's"
                            + " persistence, and keep --mqtt-client the same.");
        }
        clock.connected(sessionPresent);
        worker.execute(this::subscribe);
    }

    private void onDisconnected(MqttClientDisconnectedContext context) {
        subscribed = false;
        // A link that died in silence is only noticed when a ping has gone unanswered.
        boolean silent = context.getSource() == MqttDisconnectSource.CLIENT;
        clock.disconnected(silent ? KEEP_ALIVE.multipliedBy(2) : Duration.ZERO);
        context.getReconnector().reconnect(!closed).delay(RETRY.toMillis(), TimeUnit.MILLISECONDS);
        warnOnce("The MQTT broker " + subscription + " cannot be used: "
                + context.getCause().getMessage() + ". Trying again.");
    }

    /** How many events got the time of their arrival although they may be older. */
    public long guessedTimes() {
        return guessed.get();
    }

    /** Whether it is connected, and the broker has granted every filter. */
    public boolean isSubscribed() {
        return subscribed;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback handles both outcomes.
    private void subscribe() {
        Stream<Mqtt3Subscription> filters = subscription.filters().stream()
                .map(filter -> Mqtt3Subscription.builder()
                        .topicFilter(filter)
                        .qos(MqttQos.AT_LEAST_ONCE)
                        .build());
        client.subscribe(Mqtt3Subscribe.builder().addSubscriptions(filters).build())
                .whenComplete((granted, failure) -> {
                    if (client.getState().isConnected()) {
                        clock.subscribed();
                    }
                    subscribed = failure == null
                            && granted.getReturnCodes().stream()
                                    .allMatch(code -> code == Mqtt3SubAckReturnCode.SUCCESS_MAXIMUM_QOS_1);
                    if (subscribed) {
                        warned.set(false);
                    } else {
                        warnOnce("The MQTT broker " + subscription + " does not grant QoS 1 on "
                                + subscription.filters() + ". Check its access rules.");
                    }
                });
    }

    private void take(Mqtt3Publish message) {
        String topic = message.getTopic().toString();
        ArrivalClock.Taken taken = clock.take(message.isRetain());
        Arrival arrival = taken.arrival();
        Origin origin = new Origin("mqtt:" + topic, message.getPayloadAsBytes());
        Batch batch = new Batch();
        Events events = new Events(
                options.zone(), batch, payload -> options.mapping().translateArrived(topic, payload, arrival));
        BiConsumer<JsonNode, Origin> read = (item, from) -> {
            if (!options.mapping()
                    .readFeed(item, Map.of("_topic", TextNode.valueOf(topic)), from, options.zone(), batch)) {
                events.read(item, from);
            }
        };
        JsonNode payload = Mapping.payload(origin.bytes());
        if (payload.isArray() && !payload.isEmpty()) {
            payload.forEach(item -> read.accept(item, new Origin(origin.place(), Json.bytes(item))));
        } else {
            read.accept(payload, origin);
        }
        long guesses = batch.events().stream()
                .filter(entry -> entry.getKey().guessedSince() != null)
                .count();
        if (guesses > 0) {
            guessed.addAndGet(guesses);
            warnOfGuess(topic, arrival);
        }
        storeAndAcknowledge(batch, message, taken);
    }

    /** Warns of guessed times, once for each backlog of the broker. */
    private void warnOfGuess(String topic, Arrival arrival) {
        if (!arrival.retained() && !Objects.equals(arrival.earliest(), guessesToldSince)) {
            guessesToldSince = arrival.earliest();
            options.warnings()
                    .accept("MQTT messages with no time of their own, the first on " + Spelling.quote(topic)
                            + ", may have waited in the broker's queue. They count"
                            + " as of their arrival, which is a guess."
                            + " Have the sensors send a time, and map it to `time`.");
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback handles both outcomes.
    private void storeAndAcknowledge(Batch batch, Mqtt3Publish message, ArrivalClock.Taken taken) {
        store.apply(batch).whenComplete((stored, failure) -> {
            if (failure == null) {
                clock.acknowledged(taken);
                message.acknowledge();
            } else if (!closed) {
                warnOnce("MQTT messages cannot be stored in Kafka now. They stay unacknowledged, and are tried again.");
                worker.schedule(
                        () -> storeAndAcknowledge(batch, message, taken), RETRY.toMillis(), TimeUnit.MILLISECONDS);
            }
        });
    }

    private void warnOnce(String warning) {
        if (!closed && !warned.getAndSet(true)) {
            options.warnings().accept(warning);
        }
    }

    @Override
    public void close() {
        closed = true;
        clock.disconnected(Duration.ZERO);
        client.disconnect()
                .handle((done, failure) -> true)
                .completeOnTimeout(false, 5, TimeUnit.SECONDS)
                .join();
        worker.shutdownNow();
    }
}
