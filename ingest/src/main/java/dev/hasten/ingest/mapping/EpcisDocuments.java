package dev.hasten.ingest.mapping;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.text.XmlStreams;
import dev.hasten.schemas.Json;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Streams the events of an EPCIS 2.0 or 1.2 document, in JSON or XML, each in the shape that it has in JSON. */
final class EpcisDocuments {
    private static final Pattern EVENT =
            Pattern.compile("(Object|Aggregation|Transaction|Transformation|Association|Quantity)Event");

    private EpcisDocuments() {}

    /** Reads a capture or query document. The JSON-LD context is not fetched. */
    static void readJson(InputStream in, String name, BiConsumer<JsonNode, String> action) throws IOException {
        try (JsonParser parser = Json.parser(in)) {
            boolean found = false;
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.START_ARRAY && "eventList".equals(parser.currentName())) {
                    found = true;
                    while (parser.nextToken() != JsonToken.END_ARRAY) {
                        String place =
                                name + ":" + parser.currentTokenLocation().getLineNr();
                        action.accept(Json.next(parser), place);
                    }
                }
            }
            if (!found) {
                throw new BadFileException(
                        name, "The document has no `eventList`. Send an EPCISDocument or an EPCISQueryDocument.");
            }
        } catch (JsonProcessingException e) {
            throw new BadFileException(
                    name + ":" + (e.getLocation() == null ? 1 : e.getLocation().getLineNr()),
                    "This is not valid JSON: " + Json.complaint(e) + ". Correct it.");
        } catch (NumberFormatException | CharConversionException e) {
            throw new BadFileException(
                    name, "This is not valid JSON: a number or a character is out of range. Correct it.");
        }
    }

    /** Reads XML, with no DTD and so with no entities. */
    static void readXml(InputStream in, String name, BiConsumer<JsonNode, String> action) {
        try {
            XMLStreamReader xml = XmlStreams.open(in);
            boolean found = false;
            while (xml.hasNext()) {
                int token = xml.next();
                String place = name + ":" + xml.getLocation().getLineNumber();
                if (token == XMLStreamConstants.DTD) {
                    throw new BadFileException(
                            place,
                            "The document has a DOCTYPE,"
                                    + " which EPCIS does not use and Hasten does not read. Remove it.");
                }
                found |= xml.isStartElement() && xml.getLocalName().equals("EventList");
                if (found
                        && xml.isStartElement()
                        && EVENT.matcher(xml.getLocalName()).matches()) {
                    String type = xml.getLocalName();
                    JsonNode event = element(xml);
                    action.accept(event instanceof ObjectNode fields ? fields.put("type", type) : event, place);
                }
            }
            if (!found) {
                throw new BadFileException(
                        name, "The document has no `EventList`. Send an EPCISDocument or an EPCISQueryDocument.");
            }
        } catch (XMLStreamException e) {
            String problem = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new BadFileException(
                    name + ":" + (e.getLocation() == null ? 1 : e.getLocation().getLineNumber()),
                    "This is not valid XML: " + problem + " Correct it.");
        }
    }

    /** An element as its text, as a list if its name ends in List, or else as its children by name. */
    private static JsonNode element(XMLStreamReader xml) throws XMLStreamException {
        String name = xml.getLocalName();
        ObjectNode fields = JsonNodeFactory.instance.objectNode();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            fields.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        ArrayNode list = fields.arrayNode();
        StringBuilder text = new StringBuilder();
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()) {
                String prefix = requireNonNullElse(xml.getPrefix(), "");
                String child = prefix.isEmpty() ? xml.getLocalName() : prefix + ":" + xml.getLocalName();
                JsonNode value = element(xml);
                list.add(value);
                // Version 1.2 wraps the fields that 1.0 lacked.
                if ((child.equals("extension") || child.equals("baseExtension"))
                        && value instanceof ObjectNode wrapped) {
                    wrapped.properties().forEach(field -> fields.putIfAbsent(field.getKey(), field.getValue()));
                } else {
                    fields.set(child, value);
                }
            } else if (xml.isCharacters() || xml.getEventType() == XMLStreamConstants.CDATA) {
                text.append(xml.getText());
            }
        }
        String content = text.toString().strip();
        if (name.endsWith("List")) {
            return list;
        }
        if (name.equals("bizTransaction")) {
            return fields.put(name, content);
        }
        boolean onlyText = list.isEmpty() && (fields.isEmpty() || !content.isEmpty());
        return onlyText ? fields.textNode(content) : fields;
    }
}
