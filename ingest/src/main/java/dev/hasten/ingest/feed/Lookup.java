package dev.hasten.ingest.feed;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A value that is looked up in a table: one in the mapping, or a CSV file or spreadsheet beside it. */
final class Lookup implements Value {
    private static final int MOST_ROWS = 1_000_000;

    private final Expression key;
    private final Map<String, JsonNode> table = new HashMap<>();
    private final @Nullable Value otherwise;
    private final String place;

    Lookup(Item item) {
        item.allow(List.of("from", "table", "file", "key", "column", "otherwise"));
        key = new Expression(item.required("from"));
        otherwise = item.optional("otherwise").map(Value::of).orElse(null);
        if (item.optional("table").isPresent() == item.optional("file").isPresent()) {
            throw item.fault("A lookup needs a `table`, or else a `file`. Give one of them.");
        }
        item.optional("table")
                .map(Item::fields)
                .orElse(Map.of())
                .forEach((from, to) -> table.put(from, TextNode.valueOf(to.text())));
        place = item.optional("file")
                .map(file -> read(file, item))
                .orElse("the table at " + item.source() + ":" + item.line());
    }

    /** A key with several rows stands for all their values, as a container does for its orders. */
    private String read(Item name, Item lookup) {
        Path file;
        try {
            file = Path.of(name.source()).resolveSibling(name.text());
        } catch (InvalidPathException e) {
            throw name.fault(Spelling.quote(name.text()) + " cannot be a file's name. Correct it.");
        }
        Columns columns = new Columns(
                lookup.required("key").text(), lookup.required("column").text());
        Map<String, Set<String>> rows = new HashMap<>();
        Source.read(file, (source, shown) -> {
            Table.read(source, shown, ReadOptions.DEFAULTS.quiet(), columns, row -> {
                if (row.fault() != null || rows.size() == MOST_ROWS) {
                    throw new BadFileException(
                            row.origin().place(),
                            requireNonNullElse(
                                    row.fault(), "The table is over the limit of 1,000,000 keys. Shorten it."));
                }
                rows.computeIfAbsent(row.fields().getOrDefault(columns.key, "").strip(), first -> new LinkedHashSet<>())
                        .add(row.fields().getOrDefault(columns.value, "").strip());
            });
            return shown;
        });
        rows.forEach((from, values) -> {
            ArrayNode all = JsonNodeFactory.instance.arrayNode();
            values.forEach(all::add);
            table.put(from, all.size() == 1 ? all.get(0) : all);
        });
        return file.toString();
    }

    private record Columns(String key, String value) implements Table.Layout {
        @Override
        public String field(String header) {
            return Stream.of(key, value)
                    .filter(name -> Table.plain(name).equals(Table.plain(header)))
                    .findFirst()
                    .orElse("");
        }

        @Override
        public List<String> missing(Collection<String> fields) {
            return Stream.of(key, value).filter(name -> !fields.contains(name)).toList();
        }

        @Override
        public String expected() {
            return "A lookup's file needs the columns that its `key` and `column` name.";
        }

        @Override
        public boolean takesColumnOption() {
            return false;
        }
    }

    @Override
    public JsonNode in(JsonNode scope) {
        String from = key.textIn(scope);
        JsonNode found = table.get(from);
        if (found != null && !from.isEmpty()) {
            return found;
        }
        if (otherwise != null) {
            return otherwise.in(scope);
        }
        if (from.isEmpty()) {
            return NullNode.getInstance();
        }
        throw new BadEventException(
                Rejection.Code.INVALID,
                Spelling.quote(from) + " is not in " + place + ". Add it there, or give the lookup an `otherwise`.");
    }
}
