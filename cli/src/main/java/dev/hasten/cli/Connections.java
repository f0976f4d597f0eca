package dev.hasten.cli;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.SourceTopics;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.mqtt.MqttSource;
import dev.hasten.server.filter.FilterWatch;
import dev.hasten.server.filter.WrittenFilters;
import dev.hasten.server.index.Index;
import dev.hasten.server.notify.Channel;
import dev.hasten.server.notify.Notifier;
import dev.hasten.server.webhook.Delivery;
import dev.hasten.server.webhook.Endpoint;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Starts what a running controller is connected to, and has it closed with the other resources. */
record Connections(Routes routes, Plan plan, PrometheusMeterRegistry metrics, Terminal terminal, Resources open) {
    /** What to connect to, checked before anything starts. */
    record Plan(
            ReadOptions reading,
            List<Endpoint> webhooks,
            List<Channel> channels,
            List<SendersFile.Entry> senders,
            Optional<MqttSource.Subscription> mqtt,
            Set<String> sources,
            Set<Path> folders) {}

    /** Warns of values in the filters of webhooks and channels that match no model and no order. */
    private void watchFilters(Index index) {
        List<WrittenFilters> filters = new ArrayList<>();
        plan.webhooks.forEach(endpoint -> filters.add(endpoint.written()));
        plan.channels.forEach(channel -> filters.add(channel.written()));
        open.add(
                new FilterWatch(filters, routes.policies(), routes.policyCache(), index, terminal::warn),
                FilterWatch::close);
    }

    /** Starts every connection but HTTP. The returned future completes only if a connection fails for good. */
    CompletableFuture<?> start(Routes.Shared shared, DataFolder folder) {
        watchFilters(shared.index());
        Topics topics = routes.topics();
        List<CompletableFuture<?>> failures = new ArrayList<>();
        if (!plan.webhooks.isEmpty()) {
            // The webhooks learn from the policies topic whether they are held. They get a reader of their own,
            // so that the download of a large policy does not delay a delivery.
            PolicyTopic holds = open.add(new PolicyTopic(topics.cluster()), PolicyTopic::close);
            for (Endpoint endpoint : plan.webhooks) {
                Delivery delivery = new Delivery(endpoint, topics, routes.options(), shared.index(), holds, metrics);
                failures.add(open.add(delivery, Delivery::close).failed());
            }
        }
        for (Channel channel : plan.channels) {
            open.add(
                    new Notifier(channel, topics, routes.options(), shared.index(), shared.tower(), metrics),
                    Notifier::close);
        }
        if (!plan.sources.isEmpty()) {
            failures.add(startSources());
        }
        for (Path watched : plan.folders) {
            open.add(
                    new WatchedFolder(
                            watched, topics, routes.reading(), routes.options().settings(), terminal, metrics),
                    WatchedFolder::close);
        }
        plan.mqtt.ifPresent(subscription -> startMqtt(subscription, shared, folder));
        return CompletableFuture.anyOf(failures.toArray(CompletableFuture<?>[]::new));
    }

    private CompletableFuture<?> startSources() {
        SourceRecords records =
                new SourceRecords(routes.reading(), routes.options().wire().registry());
        SourceTopics sources = new SourceTopics(
                routes.topics(), plan.sources, records::read, routes.options().skipLost(), metrics);
        return open.add(sources, SourceTopics::close).failed();
    }

    private void startMqtt(MqttSource.Subscription subscription, Routes.Shared shared, DataFolder folder) {
        MqttSource source = open.add(
                new MqttSource(subscription, routes.reading(), folder.mqttHeard(), shared.intake()::store),
                MqttSource::close);
        Gauge.builder("hasten.mqtt.connected", () -> source.isSubscribed() ? 1 : 0)
                .description("1 while subscribed to the MQTT broker")
                .register(metrics);
        FunctionCounter.builder("hasten.mqtt.guessed.times", source, MqttSource::guessedTimes)
                .description("Events that count as of their arrival, although they may be older")
                .register(metrics);
    }
}
