package dev.hasten.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Rejection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappingTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));
    private static final String SHIPPING = "epcis: {steps: [{step: shipping, event: {type: started, activity: ship}}]}";

    private static Batch read(String mapping, byte[] content) {
        Batch batch = new Batch();
        EventFiles.read(
                content,
                "log",
                false,
                new ReadOptions(null, null, Mapping.of(Documents.parse(mapping, "map.yaml")), warning -> {}),
                batch);
        return batch;
    }

    private static List<Event> events(Batch batch) {
        return batch.events().stream().map(Map.Entry::getKey).toList();
    }

    private static byte[] epcis(String file) throws IOException {
        Path folder = Path.of(System.getProperty("public.data"), "epcis");
        assumeTrue(Files.isDirectory(folder), "Skipped: the EPCIS examples are not in -Dpublic.data.");
        return Files.readAllBytes(folder.resolve(file));
    }

    @Test
    void aCounterAPercentageAndAScanBecomeEvents() throws IOException {
        String log = Files.readString(ROOT.resolve("examples/sensors.jsonl"));
        Batch batch = read(
                Files.readString(ROOT.resolve("examples/mapping.yaml")),
                (log + log.lines().toList().get(3).replace("W1", "W9") + "\n{\"x\":1}").getBytes(UTF_8));
        assertThat(events(batch))
                .extracting(Event::order, Event::type, Event::activity, Event::done, Event::percent)
                .containsExactly(
                        tuple("PO-17", EventType.OPENED, null, null, null),
                        tuple("PO-17", EventType.PROGRESS, "frame", 48.0, null),
                        tuple("PO-17", EventType.PROGRESS, "wheels", null, 50.0),
                        tuple("PO-17", EventType.COMPLETED, "frame", null, null));
        assertThat(batch.rejections())
                .hasSize(2)
                .extracting(Rejection::reason)
                .asString()
                .contains("`W9` is not in the table at map.yaml:", "No rule of the mapping applies");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            sensors: [{topic: a/#/b, event: {type: started}}] | `#` is not a level
            sensors: [{topic: a/+, event: {type: started, order: '{po}'}}] | `{po}` is not a part
            sensors: [{event: {type: started, actvity: x}}] | Did you mean `activity`?
            sensors: [{when: {side: out}, event: {type: started}}] | not a JSON pointer
            """)
    void aWrongMappingIsExplained(String mapping, String message) {
        assertThatThrownBy(() -> read(mapping, new byte[0]))
                .hasMessageStartingWith("map.yaml:1")
                .hasMessageContaining(message);
    }

    @Test
    void everyEventOfEveryExampleDocumentIsAccountedFor() throws IOException {
        List<CsvRecord> facts = CsvReader.builder().ofCsvRecord(new String(epcis("facts.csv"), UTF_8)).stream()
                .toList();
        for (CsvRecord row : facts.subList(1, facts.size())) {
            Batch batch = read(
                    "epcis: {steps: []}",
                    epcis(row.getField(facts.get(0).getFields().indexOf("file"))));
            assertThat(batch.ignored())
                    .as(row.toString())
                    .isEqualTo(Integer.parseInt(
                            row.getField(facts.get(0).getFields().indexOf("events"))));
        }
    }

    @Test
    void jsonAndXmlGiveTheSameShipment() throws IOException {
        assertThat(events(read(SHIPPING, epcis("xml-2.0/ObjectEvent.xml"))))
                .hasSize(1)
                .extracting(Event::order, Event::time)
                .isEqualTo(events(read(SHIPPING, epcis("jsonld-2.0/ObjectEvent.json"))).stream()
                        .map(event -> tuple(event.order(), event.time()))
                        .toList());
    }

    @Test
    void anErrorDeclarationRetractsTheEventThatItRepeats() throws IOException {
        List<Event> events =
                events(read(SHIPPING, epcis("xml-1.2/ObjectEvent_with_baseExtension_errorDeclaration.xml")));
        Event retraction = events.stream()
                .filter(event -> event.type() == EventType.RETRACTED)
                .findFirst()
                .orElseThrow();
        assertThat(events)
                .hasSize(3)
                .anyMatch(event -> event.id().equals(retraction.retracts())
                        && event.order().equals(retraction.order()));
        assertThat(events.stream()
                        .filter(event -> event.type() == EventType.STARTED
                                && !event.order().equals(retraction.order())))
                .singleElement()
                .satisfies(standing -> assertThat(standing.order()).endsWith(":123"));
    }

    @Test
    void xmlEntitiesAreNeverExpanded(@TempDir Path folder) throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "classified");
        String xml = "<!DOCTYPE d [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]><d><EventList>&e;</EventList></d>";
        assertThatThrownBy(() -> read(SHIPPING, xml.getBytes(UTF_8)))
                .hasMessageContaining("DOCTYPE")
                .hasMessageNotContaining("classified");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            receiving | OBSERVE | in_progress                    | completed |                                  | 1
            receiving | DELETE  |                                | completed |                                  | 0
            receiving | DELETE  |                                | completed | action: delete,                  | 1
            receiving | ADD     |                                | completed | action: [OBSERVE, DELETE],       | 0
            unpacking | DELETE  | in_progress                    | completed |                                  | 1
            shipping  | DELETE  |                                | reworked  |                                  | 1
            receiving | OBSERVE | urn:epcglobal:cbv:disp:damaged | completed |                                  | 0
            receiving | OBSERVE | cbv:Disp-damaged               | reworked  | disposition: [damaged, expired], | 1
            receiving | OBSERVE | in_progress                    | reworked  | disposition: damaged,            | 0
            repairing | OBSERVE | damaged                        | started   |                                  | 1
            """)
    void aRemovalOrBadGoodsAreNoWorkDoneUnlessTheRuleSaysSo(
            String step, String action, String disposition, String type, String condition, int events) {
        String document = """
                {"type":"EPCISDocument","epcisBody":{"eventList":[{"eventTime":"2026-03-02T08:00:00Z","bizStep":"%s",
                "action":"%s","disposition":"%s","bizTransactionList":[{"type":"po","bizTransaction":"PO-1"}]}]}}""";
        Batch batch = read(
                "epcis: {steps: [{step: %s, %s event: {type: %s, activity: a}}]}"
                        .formatted(step, Objects.toString(condition, ""), type),
                document.formatted(step, action, Objects.toString(disposition, ""))
                        .getBytes(UTF_8));
        assertThat(batch.events()).hasSize(events);
        assertThat(batch.ignored()).isEqualTo(1 - events);
    }

    @Test
    void aRecordedMessageThatWasRetainedSaysSo() {
        String line = "{'tst':'2026-03-02T08:00:00Z','topic':'PO-1','retain':%d,'payload':'40'}\n".replace('\'', '"');
        Batch batch = read(
                "sensors: [{topic: '{order}', event: {type: progress, order: '{order}', activity: a, percent: .}}]",
                (line.formatted(0) + line.formatted(1)).getBytes(UTF_8));
        assertThat(events(batch))
                .extracting(Event::retained, Event::guessedSince)
                .containsExactly(tuple(false, null), tuple(true, Instant.EPOCH));
    }
}
