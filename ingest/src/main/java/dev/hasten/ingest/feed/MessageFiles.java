package dev.hasten.ingest.feed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.edi.EdiMessages;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.Source;
import dev.hasten.ingest.text.TextBytes;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Cuts a file or a request into the messages that feeds look into: JSON objects, EDI transactions, or the rows of a
 * table.
 */
public final class MessageFiles {
    private MessageFiles() {}

    /** Every column is a field under its own header. */
    private record AnyColumns() implements Table.Layout {
        @Override
        public String field(String header) {
            return header.strip();
        }

        @Override
        public List<String> missing(Collection<String> fields) {
            return List.of();
        }

        /** No field is required, but a line with a single cell is a title or plain text. */
        @Override
        public boolean isHeader(Collection<String> fields) {
            return fields.stream().filter(field -> !field.isEmpty()).count() > 1;
        }

        @Override
        public String expected() {
            return "A feed is JSON, X12, EDIFACT, or a table with a header.";
        }

        @Override
        public boolean takesColumnOption() {
            return false;
        }
    }

    /** Hands over each message. What cannot be read as a message goes to the sink as a rejection. */
    public static void read(
            Source source,
            String name,
            boolean json,
            ReadOptions options,
            EventSink sink,
            BiConsumer<JsonNode, Origin> messages)
            throws IOException {
        if (EdiMessages.starts(source.head())) {
            try (InputStream in = source.open()) {
                EdiMessages.read(in, source.charset(name, options.quiet()), name, sink, messages);
            }
        } else if (json) {
            try (InputStream in = TextBytes.asUtf8(source.open(), source.charset(name, options))) {
                new Events(options.zone(), sink).readMessages(in, name, messages);
            }
        } else {
            Table.read(source, name, options, new AnyColumns(), row -> {
                if (row.fault() != null) {
                    sink.reject(Rejection.of(Rejection.Code.UNREADABLE, row.fault(), row.origin(), null));
                } else {
                    messages.accept(Json.tree(row.fields()), row.origin());
                }
            });
        }
    }
}
