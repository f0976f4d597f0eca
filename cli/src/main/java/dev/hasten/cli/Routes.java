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
import dev.hasten.server.http.HttpServer;
import dev.hasten.server.index.Index;
import dev.hasten.server.tower.Tower;
import io.micrometer.core.instrument.MeterRegistry;

/** What answers HTTP for a running controller. */
record Routes(
        Topics topics, PolicyTopic policies, PolicyCache policyCache, StreamOptions options, ReadOptions reading) {
    /** Serves them until {@code open} is closed. Returns the parts that other connectors share. */
    Shared serve(HttpServer http, MeterRegistry metrics, Resources open) {
        Index index = open.add(new Index(topics, options.wire(), options.stateFolder(), metrics), Index::close);
        EventIntake intake = open.add(new EventIntake(topics), EventIntake::close);
        Tower tower = open.add(new Tower(topics, options, index, policies, policyCache), Tower::close);
        open.add(http, server -> server.serve(null))
                .serve(new Api(
                        intake,
                        index,
                        policies,
                        (body, epcis, sink) -> EventFiles.read(body, "request", epcis, reading.quiet(), sink),
                        tower,
                        Spreadsheet::row));
        return new Shared(index, intake, tower);
    }

    record Shared(Index index, EventIntake intake, Tower tower) {}
}
