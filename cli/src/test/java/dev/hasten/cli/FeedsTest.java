package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.hasten.schemas.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What mappings make of carriers' messages, as `hasten events` shows it. */
class FeedsTest {
    static final Path MAPPINGS = Run.ROOT.resolve("examples/mappings");

    @TempDir
    Path folder;

    private Run events(String mapping, String input, Object... options) throws IOException {
        Path rules = Files.writeString(folder.resolve("mapping.yaml"), mapping);
        Path file = Files.writeString(folder.resolve("input"), input);
        return Run.of(Stream.concat(Stream.of("events", file, "--mapping", rules, "--json"), Stream.of(options))
                .toArray());
    }

    private static Run shipped(String mapping, Path input) {
        return Run.of("events", input, "--mapping", MAPPINGS.resolve(mapping + ".yaml"), "--zone", "UTC", "--json");
    }

    /** Each event as its type, its activity, and its end or else its time. */
    private static String gist(Run run) {
        return run.json().stream()
                .map(event -> String.join(
                        " ",
                        event.get("type").asText(),
                        event.path("activity").asText("-"),
                        event.path("end").asText(event.get("time").asText()).substring(5, 16)))
                .collect(Collectors.joining("; "));
    }

    @Test
    void aWholeNumberWithAPointNamesTheSameOrderAndCode() throws IOException {
        String mapping = "feeds: [{when: {code: 7}, event: {type: cancelled, order: = ids, time: = at}}]";
        String messages = """
        {"code": 7.0, "ids": 17.0, "at": "2026-03-02T08:00Z"}
        {"code": 7, "ids": [18.00, 18.5], "at": "2026-03-02T08:00Z"}
        """;
        assertThat(events(mapping, messages).json())
                .extracting(event -> event.get("order").asText())
                .containsExactly("17", "18", "18.5");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "order: = s.box | order: s.box | write `= ` before it",
                "== 'DEP' | == DEP | needs single quotes",
                "HH:mm | hh:mm | Write `HH`",
                "dd.MM | dd.mm | `M` the month",
                "s.day | s.date | `s.date` at",
                "s: scans | s: scan | finds nothing in them for `s`",
                "zone: UTC | zone: CEST | mapping.yaml:5: `CEST` is not a time zone"
            })
    void aSlipInAMappingIsNamed(String right, String wrong, String hint) throws IOException {
        String mapping = """
        feeds:
          - each: {s: scans}
            rules:
              - when: s.code == 'DEP'
                event: {type: cancelled, order: = s.box, time: {time: s.day, format: 'dd.MM.yyyy HH:mm', zone: UTC}}
        """;
        String message = "{'scans':[{'code':'DEP','box':'B','day':'02.03.2026 14:00'}]}".replace('\'', '"');
        assertThat(events(mapping, message).json()).hasSize(1);
        Run run = events(mapping.replace(right, wrong), message);
        run.status();
        assertThat(run.err()).contains(hint);
    }

    @Test
    void everyDatedStatementOfThePublicFeedsIsReached() throws IOException {
        Path feeds = Run.data("feeds");
        Map<String, Set<String>> expected = new TreeMap<>();
        try (CsvReader<NamedCsvRecord> facts = CsvReader.builder().ofNamedCsvRecord(feeds.resolve("facts.csv"))) {
            for (NamedCsvRecord fact : facts) {
                String reference = fact.getField("reference").isEmpty()
                        ? fact.getField("file")
                        : fact.getField("reference").replaceFirst(".*:", "");
                String statement = String.join(
                        " ",
                        reference,
                        Times.parse(fact.getField("time"), ZoneOffset.UTC).toString(),
                        fact.getField("kind"),
                        fact.getField("location"));
                expected.computeIfAbsent(fact.getField("file"), first -> new TreeSet<>())
                        .add(statement.strip());
            }
        }

        assertThat(expected)
                .hasSize(10)
                .allSatisfy((file, statements) -> assertThat(Run.of(
                                        "events",
                                        feeds.resolve(file),
                                        "--zone",
                                        "UTC",
                                        "--json",
                                        "--strict",
                                        "--mapping",
                                        Run.ROOT.resolve("cli/src/test/resources/feeds/every-statement.yaml"))
                                .json())
                        .extracting(event -> String.join(
                                " ",
                                event.get("order").asText(),
                                event.get("time").asText(),
                                event.get("text").asText()))
                        .hasSameElementsAs(statements));
    }

    @ParameterizedTest
    @CsvSource({
        "dcsa, dcsa.json, started freight 03-12T10:00; started freight 03-16T22:00;"
                + " estimated freight 04-05T05:00; completed freight 04-06T07:30",
        "x12-214, x12-214.edi, started deliver 04-07T12:15; estimated deliver 04-08T18:00",
        "x12-315, x12-315.edi, completed freight 04-06T09:30; estimated deliver 04-09T23:59",
        "iftsta, iftsta.edi, started freight 03-12T10:00; estimated freight 04-05T05:00; estimated deliver 04-09T23:59",
        "easypost, easypost.json, started deliver 04-07T20:00; estimated deliver 04-09T23:59",
        "debezium, debezium.jsonl, opened - 03-02T08:00; started make 03-02T08:00;"
                + " completed make 03-11T08:00; changed - 03-12T08:00; cancelled - 03-13T08:00"
    })
    void eachShippedMappingReadsItsSample(String mapping, String sample, String expected) {
        assertThat(gist(shipped(mapping, MAPPINGS.resolve("samples/" + sample))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"one line", "line breaks alone", "wrapped", "windows", "other marks"})
    void ediReadsTheSameHoweverItIsLaidOut(String layout) throws IOException {
        Path sample = MAPPINGS.resolve("samples/x12-214.edi");
        String text = Files.readString(sample);
        String laidOut = switch (layout) {
            case "one line" -> text.replace("\n", "");
            case "line breaks alone" -> text.replace("~", "").strip();
            case "wrapped" -> text.replace("\n", "").replaceAll("(.{80})", "$1\r\n");
            case "windows" -> "\uFEFF\r\n" + text.replace("\n", "\r\n") + "\u001A";
            default -> text.replace('*', '|').replace('~', '§');
        };

        Run run = shipped("x12-214", Files.writeString(folder.resolve("214.edi"), laidOut));

        assertThat(run.json()).isEqualTo(shipped("x12-214", sample).json());
        assertThat(run.err()).contains("0 rejected");
    }

    @Test
    void ediThatIsCutShortLosesOnlyItsLastTransactionAndSaysSo() throws IOException {
        String text = Files.readString(MAPPINGS.resolve("samples/x12-214.edi"));

        Run run = shipped(
                "x12-214",
                Files.writeString(
                        folder.resolve("214.edi"),
                        text + text.replace("PO-17", "PO-18").substring(0, text.indexOf("LX*2"))));

        assertThat(run.json()).extracting(event -> event.get("order").asText()).containsExactly("PO-17", "PO-17");
        assertThat(run.err()).contains("214.edi, transaction at segment 20", "cut short");
    }

    @Test
    void aRepeatedHistoryMakesOnlyItsNewEventAndOpensItsOrderOnce() throws IOException {
        String mapping = """
                feeds:
                  - each: {scan: scans}
                    open: {model: m, labels: {carrier: = carrier}}
                    event: {order: = number, time: = scan.at, activity: ship}
                    rules:
                      - {when: {scan.code: [PU, DP]}, event: {type: started}}
                      - {when: {scan.code: DL}, event: {type: completed}}
                """;
        String first = "{'number':7,'carrier':'c','scans':[{'code':'PU','at':'2026-03-02T00:00:00Z'},"
                + "{'code':'XX','at':'2026-03-01T00:00:00Z'}";

        Run run = events(
                mapping, (first + "]}\n" + first + ",{'code':'DL','at':'2026-03-04T00:00:00Z'}]}").replace('\'', '"'));

        assertThat(gist(run)).isEqualTo("opened - 03-01T00:00; started ship 03-02T00:00; completed ship 03-04T00:00");
        assertThat(run.err())
                .contains(
                        "Ignored 2, since no rule of the feed on line 2 takes `scan.code` = `XX`",
                        "3 events, 2 repeats");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {date: a, time: b, zone: Asia/Tokyo}                | 20260302        | 0930    | 2026-03-02T00:30:00Z
            {date: a, time: b, zone: UTC}                       | 20260302        | 2400    | 2026-03-02T23:59:59.999Z
            {date: a, time: b, format: dd.MM.yyyy H:mm}         | 02.03.2026      | 9:30    | 2026-03-02T09:30:00Z
            {time: a, format: [MM/dd/yy h:mm a, MM/dd/yy]}      | 03/02/26        | x       | 2026-03-02T00:00:00Z
            {time: a, zone: = b}                                | 2026-07-01 9:30 | CET     | 2026-07-01T07:30:00Z
            {time: a, unit: days, endOfDay: true}               | 20514           | x       | 2026-03-02T23:59:59.999Z
            {time: a, unit: seconds, zone: Europe/Berlin}       | 1772443800      | x       | 2026-03-02T08:30:00Z
            {time: a, format: dd.MM.yyyy}                       | 30.02.2026      | x       | `30.02.2026` is not a time
            {time: a, zone: = b}                                | 20260302        | Mars    | `Mars` is not a time zone
            """)
    void timesComeInPartsFormatsAndZones(String time, String first, String second, String expected) throws IOException {
        Run run = events(
                "feeds: [{event: {type: cancelled, order: A, time: " + time + "}}]",
                "a;b\n" + first + ";" + second,
                "--zone",
                "UTC");

        assertThat(run.out() + run.err()).contains(expected);
    }

    @Test
    void aLookupFileGivesEveryOrderOfAKeyAndNamesAKeyThatItLacks() throws IOException {
        Files.writeString(folder.resolve("boxes.csv"), "\uFEFFBox;Order No\r\nB1;PO-1\r\nB1;PO-2\r\nB2;PO-3\r\n");
        String mapping = "feeds: [{each: {box: boxes}, event: {type: cancelled, time: = at, order:"
                + " {from: box, file: boxes.csv, key: box, column: order no}}}]";

        Run run = events(mapping, "{\"at\":1772443800,\"boxes\":[\"B9\",\"B1\"]}");

        assertThat(run.json()).extracting(event -> event.get("order").asText()).containsExactly("PO-1", "PO-2");
        assertThat(run.err()).contains("input:1: `B9` is not in", "boxes.csv");
    }

    @Test
    void aMessageThatFansOutTooFarIsRefusedWhole() throws IOException {
        String list = IntStream.range(0, 400).boxed().toList().toString();

        Run run = events(
                "feeds: [{each: {a: list, b: list, c: list}, event: {type: noted, order: = a, text: = b, time: = at}}]",
                "{\"at\":1772443800,\"list\":" + list + "}");

        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("over the limit of 100,000 items");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{event: {type: started, order: '= a[', time: = t}} | is not a JMESPath expression",
                "{event: {type: arrived, order: = a, time: = t}} | `arrived` is not a type of event",
                "{event: {type: started, order: = a}} | The event has no `time`",
                "{event: {type: started, order: a, time: {date: t, format: YYYY-MM-DD}}} | a week's year"
            })
    void aFaultInAMappingIsNamedWithItsLine(String feed, String complaint) throws IOException {
        assertThat(events("feeds:\n  - " + feed, "{}").err()).contains("mapping.yaml:2", complaint);
    }

    static String epcis(String... events) {
        return ("{'type':'EPCISDocument','epcisBody':{'eventList':[" + String.join(",", events) + "]}}")
                .replace('\'', '"');
    }

    /** The number is GS1's own example of how the two forms of an SSCC correspond. */
    @Test
    void anEpcisEventThatNamesOnlyAPalletReachesTheOrderThatWasPackedOnIt() throws IOException {
        Path document = Files.writeString(
                folder.resolve("epcis.json"),
                epcis(
                        "{'type':'AggregationEvent','eventTime':'2026-03-03T08:00:00Z',"
                                + "'action':'ADD','bizStep':'packing',"
                                + "'parentID':'urn:epc:id:sscc:0614141.1234567890',"
                                + "'bizTransactionList':[{'type':'po','bizTransaction':'A'}]}",
                        "{'type':'ObjectEvent','eventTime':'2026-03-04T08:00:00Z',"
                                + "'action':'OBSERVE','bizStep':'receiving',"
                                + "'epcList':['https://id.gs1.org/00/106141412345678908']}"));
        Path opening = OneOrder.log(folder, "0 'type':'opened','model':'bicycle'");

        JsonNode status = Run.of(
                        "replay",
                        Run.MODELS.resolve("bicycle.yaml"),
                        opening,
                        document,
                        "--mapping",
                        Run.ROOT.resolve("examples/mapping.yaml"),
                        "--status",
                        "--json",
                        "--strict")
                .json()
                .get(0);

        assertThat(status.get("state").propertyStream().map(Map.Entry::getKey)).containsExactly("frame", "wheels");
    }
}
