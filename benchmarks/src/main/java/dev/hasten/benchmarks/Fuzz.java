package dev.hasten.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Wire;
import java.time.ZoneOffset;
import java.util.Arrays;

/** Jazzer's target: the first byte picks one of our readers, which may refuse the rest but never fail on it. */
public final class Fuzz {
    private static final String MAPPING = """
            sensors: [{topic: 'a/{order}/#', event: {type: progress, order: '{order}', activity: /a, percent: /p}}]
            epcis: {steps: [{step: shipping, event: {type: started, activity: ship}}]}""";
    private static final String FEEDS = """
            feeds:
              - each: {item: "items || LX[].AT7[] || CNI[].STS[].TDT[].LOC[].DTM[] || B4 || @"}
                open: {model: m}
                event:
                  type: started
                  order: = item.order || sender
                  activity: {from: item.code || item.AT701, table: {AF: ship}, otherwise: other}
                  references: = item.boxes
                  time: {date: item.date || item.AT705 || item.DTM01_2, time: item.AT706, zone: = item.zone}
              - {when: count, event: {type: cancelled, order: A, time: {time: count, unit: micros}}}
              - {when: day, event: {type: cancelled, order: A, time: {time: day, format: d MMM yyyy}}}""";
    private static final ReadOptions FEED_OPTIONS =
            new ReadOptions(ZoneOffset.UTC, null, Mapping.of(Documents.parse(FEEDS, "feeds.yaml")), warning -> {});
    private static final ReadOptions OPTIONS =
            new ReadOptions(ZoneOffset.UTC, null, Mapping.of(Documents.parse(MAPPING, "mapping.yaml")), warning -> {});

    private Fuzz() {}

    /** Reads one input. */
    public static void fuzzerTestOneInput(byte[] input) {
        byte[] rest = Arrays.copyOfRange(input, Math.min(1, input.length), input.length);
        // What is accepted must also come back whole from the form in which it is sent on.
        EventSink sink = EventSink.of(
                (event, origin) -> {
                    Batch again = new Batch();
                    Wire.JSON.readEvents(Json.bytes(event), "again", again);
                    if (again.events().size() != 1
                            || !again.events().get(0).getKey().equals(event)) {
                        throw new IllegalStateException(event + " came back as " + again.events() + again.rejections());
                    }
                },
                Json::bytes);
        try {
            switch (input.length == 0 ? 'r' : input[0]) {
                case 'm' -> Models.parse(new String(rest, UTF_8), "model");
                case 'p' -> Mapping.of(Documents.parse(new String(rest, UTF_8), "mapping"));
                case 'f' -> EventFiles.read(rest, "log", false, OPTIONS, sink);
                case 'e' -> EventFiles.read(rest, "feed", false, FEED_OPTIONS, sink);
                default -> Wire.JSON.readEvents(rest, "record", sink);
            }
        } catch (BadFileException e) {
            requireNonNull(e.getMessage());
        }
    }
}
