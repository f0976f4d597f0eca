package dev.hasten.ingest.export;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.Source;
import dev.hasten.ingest.text.XmlStreams;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Reads a process log in XES (IEEE 1849) as rows with the columns {@code case}, {@code activity} and {@code time}, and
 * the attributes of the trace. An event of another transition than {@code complete} has its time under {@code start}.
 */
final class XesRows {
    private static final String NAME = "concept:name";
    private static final int TRACE_DEPTH = 2;
    private static final int EVENT_DEPTH = 3;

    private final Consumer<Table.Row> rows;
    private final Map<String, String> trace = new LinkedHashMap<>();
    private final List<Map.Entry<String, Map<String, String>>> events = new ArrayList<>();

    private XesRows(Consumer<Table.Row> rows) {
        this.rows = rows;
    }

    static void read(Source source, String name, Consumer<Table.Row> rows) throws IOException {
        try (InputStream in = source.open()) {
            new XesRows(rows).read(XmlStreams.open(in), name);
        } catch (XMLStreamException e) {
            String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new BadFileException(
                    name + (e.getLocation() == null ? "" : ":" + e.getLocation().getLineNumber()),
                    "This is not valid XML: " + cause + " Export the log again.");
        }
    }

    private void read(XMLStreamReader xml, String name) throws XMLStreamException {
        List<String> path = new ArrayList<>();
        while (xml.hasNext()) {
            xml.next();
            if (xml.isStartElement()) {
                path.add(xml.getLocalName());
                if (!path.get(0).equals("log")) {
                    throw new BadFileException(name, "This XML is no XES log. Export it as XES, CSV or xlsx.");
                }
                take(xml, path, name + ":" + xml.getLocation().getLineNumber());
            } else if (xml.isEndElement() && path.remove(path.size() - 1).equals("trace")) {
                events.forEach(event -> rows.accept(row(event.getKey(), event.getValue())));
                events.clear();
                trace.clear();
            }
        }
    }

    private void take(XMLStreamReader xml, List<String> path, String place) {
        if (path.size() <= TRACE_DEPTH || !path.get(TRACE_DEPTH - 1).equals("trace")) {
            return;
        }
        boolean inEvent = path.get(EVENT_DEPTH - 1).equals("event");
        String key = xml.getAttributeValue(null, "key");
        String value = xml.getAttributeValue(null, "value");
        if (inEvent && path.size() == EVENT_DEPTH) {
            events.add(Map.entry(place, new HashMap<>()));
            return;
        }
        int attributeDepth = (inEvent ? EVENT_DEPTH : TRACE_DEPTH) + 1;
        if (key != null && value != null && !value.isBlank() && path.size() == attributeDepth) {
            Map<String, String> attributes =
                    inEvent ? events.get(events.size() - 1).getValue() : trace;
            attributes.put(key, value.strip());
        }
    }

    private Table.Row row(String place, Map<String, String> event) {
        boolean complete =
                event.getOrDefault("lifecycle:transition", "complete").equalsIgnoreCase("complete");
        Map<String, String> cells = new LinkedHashMap<>();
        trace.forEach((key, value) -> cells.put(key.equals(NAME) ? "case" : key, value));
        Optional.ofNullable(event.get(NAME)).ifPresent(activity -> cells.put("activity", activity));
        Optional.ofNullable(event.get("time:timestamp"))
                .ifPresent(time -> cells.put(complete ? "time" : "start", time));
        Map<String, String> fields = new HashMap<>();
        cells.forEach((header, value) -> fields.put(ExportRows.key(header), value));
        return new Table.Row(new Origin(place, Json.bytes(cells)), fields, List.copyOf(cells.keySet()), ',', null);
    }
}
