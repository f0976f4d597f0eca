package dev.hasten.cli;

import dev.hasten.controller.kafka.EventIntake;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.Spreadsheet;
import dev.hasten.server.http.Api;
import dev.hasten.server.http.EventRoutes;
import dev.hasten.server.http.HttpServer;
import dev.hasten.server.http.Sender;
import dev.hasten.server.index.Index;
import dev.hasten.server.tower.Tower;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/** What answers HTTP for a running controller. */
record Routes(
        Topics topics, PolicyTopic policies, PolicyCache policyCache, StreamOptions options, ReadOptions reading) {
    /** Serves them until {@code open} is closed. Returns the parts that other connectors share. */
    Shared serve(HttpServer http, List<SendersFile.Entry> senders, MeterRegistry metrics, Resources open) {
        Index index = open.add(new Index(topics, options.wire(), options.stateFolder(), metrics), Index::close);
        EventIntake intake = open.add(new EventIntake(topics), EventIntake::close);
        Tower tower = open.add(new Tower(topics, options, index, policies, policyCache), Tower::close);
        EventRoutes events = new EventRoutes(
                intake,
                parser("request", reading),
                senders.stream()
                        .map(sender -> new Sender(
                                sender.name(),
                                sender.proof(),
                                parser("a request from " + sender.name(), sender.reading(reading))))
                        .toList());
        open.add(http, server -> server.serve(null)).serve(new Api(events, index, policies, tower, Spreadsheet::row));
        return new Shared(index, intake, tower);
    }

    private static EventRoutes.Parser parser(String name, ReadOptions reading) {
        return (body, epcis, sink) -> EventFiles.read(body, name, epcis, reading.quiet(), sink);
    }

    record Shared(Index index, EventIntake intake, Tower tower) {}
}
