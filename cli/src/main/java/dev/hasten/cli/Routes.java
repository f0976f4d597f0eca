package dev.hasten.cli;

import dev.hasten.controller.http.Api;
import dev.hasten.controller.http.HttpServer;
import dev.hasten.controller.index.Index;
import dev.hasten.controller.stream.Inlet;
import dev.hasten.controller.stream.PolicyShelf;
import dev.hasten.controller.stream.PolicyTopic;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.controller.stream.Topics;
import dev.hasten.controller.tower.Tower;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.ReadOptions;
import io.micrometer.core.instrument.MeterRegistry;

/** What answers HTTP for a running controller. */
record Routes(Topics topics, PolicyTopic policies, PolicyShelf shelf, StreamOptions options, ReadOptions reading) {
    /** Serves them until {@code open} is closed. Returns the parts that other connectors share. */
    Shared serve(HttpServer http, MeterRegistry metrics, Resources open) {
        Index index = open.add(new Index(topics, options.wire(), options.stateFolder(), metrics), Index::close);
        Inlet inlet = open.add(new Inlet(topics), Inlet::close);
        Tower tower = open.add(new Tower(topics, options, index, policies, shelf), Tower::close);
        open.add(http, server -> server.serve(null))
                .serve(new Api(
                        inlet,
                        index,
                        policies,
                        (body, epcis, sink) -> EventFiles.read(body, "request", epcis, reading.quiet(), sink),
                        tower));
        return new Shared(index, inlet);
    }

    record Shared(Index index, Inlet inlet) {}
}
