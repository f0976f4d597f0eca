package dev.hasten.ingest.edi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.text.TextBytes;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import io.xlate.edi.stream.EDIInputFactory;
import io.xlate.edi.stream.EDIStreamEvent;
import io.xlate.edi.stream.EDIStreamException;
import io.xlate.edi.stream.EDIStreamReader;
import io.xlate.edi.stream.Location;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the transactions of X12 and EDIFACT interchanges. An element is named as in the standards' guides, such as
 * {@code AT701}. Of a composite that is its first component, and the second is {@code DTM01_2}.
 */
public final class EdiMessages {
    private static final Pattern START =
            Pattern.compile("\\A" + TextBytes.MARK + "\\s*(ISA\\W\\w\\w\\W|UNA[^\\w]{6}\\s*UNB|UNB\\+)");
    private static final int MOST_SEGMENTS = 100_000;
    private static final int MOST_CHARACTERS = 1 << 20;
    private static final Set<String> ENVELOPE =
            Set.of("ISA", "GS", "GE", "IEA", "TA1", "UNA", "UNB", "UNG", "UNE", "UNZ");

    private final String name;
    private final EventSink sink;
    private final BiConsumer<JsonNode, Origin> messages;
    private final ObjectNode envelope = JsonNodeFactory.instance.objectNode();
    private @Nullable EdiTree transaction;
    private long segments;
    private long first;
    private long characters;

    private EdiMessages(String name, EventSink sink, BiConsumer<JsonNode, Origin> messages) {
        this.name = name;
        this.sink = sink;
        this.messages = messages;
    }

    /** Whether a file's first characters are those of an interchange. */
    public static boolean starts(String head) {
        return START.matcher(head).find();
    }

    /** Hands over each whole transaction. If the rest cannot be read, that is rejected. */
    public static void read(
            InputStream in, Charset charset, String name, EventSink sink, BiConsumer<JsonNode, Origin> messages)
            throws IOException {
        EdiMessages reader = new EdiMessages(name, sink, messages);
        EDIInputFactory factory = EDIInputFactory.newFactory();
        factory.setProperty(EDIInputFactory.EDI_VALIDATE_CONTROL_STRUCTURE, false);
        factory.setProperty(EDIInputFactory.EDI_IGNORE_EXTRANEOUS_CHARACTERS, true);
        // Where segments end with line breaks, the last may lack its own.
        InputStream ended = new SequenceInputStream(
                BOMInputStream.builder()
                        .setInputStream(TextBytes.asUtf8(new BufferedInputStream(in), charset))
                        .get(),
                new ByteArrayInputStream(new byte[] {'\n'}));
        try (EDIStreamReader edi = factory.createEDIStreamReader(ended, UTF_8.name())) {
            reader.readAll(edi);
        } catch (EDIStreamException e) {
            if (e.getCause() instanceof IOException cause) {
                throw cause;
            }
            reader.reject("The EDI is damaged or cut short here, so nothing from"
                    + " here on was read. Ask its sender for it again.");
        }
    }

    private void readAll(EDIStreamReader edi) throws EDIStreamException {
        String tag = "";
        ObjectNode segment = envelope.objectNode();
        for (EDIStreamEvent event = next(edi); event != null; event = next(edi)) {
            if (event == EDIStreamEvent.START_SEGMENT) {
                tag = edi.getText();
                segment = envelope.objectNode();
                segments++;
            } else if (event == EDIStreamEvent.ELEMENT_DATA
                    && edi.getTextLength() > 0
                    && characters <= MOST_CHARACTERS) {
                characters += edi.getTextLength();
                segment.putIfAbsent(
                        elementName(tag, edi.getLocation()),
                        segment.textNode(edi.getText().strip()));
            } else if (event == EDIStreamEvent.END_SEGMENT) {
                take(tag, segment);
            }
        }
        if (transaction != null) {
            throw new EDIStreamException("cut short");
        }
    }

    private static String elementName(String tag, Location at) {
        String name = tag + (at.getElementPosition() < 10 ? "0" : "") + at.getElementPosition();
        return at.getComponentPosition() > 1 ? name + "_" + at.getComponentPosition() : name;
    }

    /** The next event, or null at the end. On damaged input the library also throws unchecked exceptions. */
    private static @Nullable EDIStreamEvent next(EDIStreamReader edi) throws EDIStreamException {
        try {
            return edi.hasNext() ? edi.next() : null;
        } catch (RuntimeException e) {
            throw new EDIStreamException("damaged", edi.getLocation(), e);
        }
    }

    private void take(String tag, ObjectNode segment) {
        boolean begins = tag.equals("ST") || tag.equals("UNH");
        if (transaction != null && (begins || ENVELOPE.contains(tag))) {
            reject("The transaction has no closing segment, so it may be cut short. Ask its sender for it again.");
        }
        if (begins) {
            first = segments;
            transaction = new EdiTree(
                    envelope, segment.path(tag.equals("ST") ? "ST01" : "UNH02").asText(""));
        }
        EdiTree current = transaction;
        if (current == null) {
            characters = 0;
            noteEnvelope(tag, segment);
        } else if (segments - first > MOST_SEGMENTS || characters > MOST_CHARACTERS) {
            reject("The transaction is over the limit of 100,000 segments or 1 MiB. Have it sent in parts.");
        } else if (tag.equals("SE") || tag.equals("UNT")) {
            transaction = null;
            characters = 0;
            messages.accept(current.root, new Origin(transactionPlace(), Json.bytes(current.root)));
        } else {
            current.add(tag, segment);
        }
    }

    /** Keeps only the sender, the receiver, the time and the test flag, since an envelope may also hold passwords. */
    private void noteEnvelope(String tag, ObjectNode segment) {
        UnaryOperator<String> text = element -> segment.path(element).asText("");
        switch (tag) {
            case "ISA" ->
                envelope.put("sender", text.apply("ISA06"))
                        .put("receiver", text.apply("ISA08"))
                        .put("sent", sent(text.apply("ISA09"), text.apply("ISA10")))
                        .put("test", text.apply("ISA15").equals("T"));
            case "GS" -> envelope.put("sent", sent(text.apply("GS04"), text.apply("GS05")));
            case "UNB" ->
                envelope.put("sender", text.apply("UNB02"))
                        .put("receiver", text.apply("UNB03"))
                        .put("sent", sent(text.apply("UNB04"), text.apply("UNB04_2")))
                        .put("test", text.apply("UNB11").equals("1"));
            default -> {}
        }
    }

    private static String sent(String date, String time) {
        return (date.length() == 6 ? "20" : "") + date + time;
    }

    private String transactionPlace() {
        return name + ", transaction at segment " + first;
    }

    private void reject(String reason) {
        EdiTree current = transaction;
        Origin origin = current == null
                ? new Origin(name + " segment " + Math.max(1, segments), new byte[0])
                : new Origin(transactionPlace(), Json.bytes(current.root));
        sink.reject(Rejection.of(Rejection.Code.UNREADABLE, reason, origin, null));
        transaction = null;
    }
}
