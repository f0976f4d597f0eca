package dev.hasten.ingest.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.text.TextBytes;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Spelling;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Parses YAML or JSON into {@link Item}s. It builds no objects from tags, and bounds what aliases expand to. */
public final class Documents {
    private static final int MAX_SETTINGS_BYTES = 4 << 20;
    private static final int MAX_ITEMS = 8_000_000;
    private static final Pattern JSON_START = Pattern.compile("\\s*\\{\\s*\"");
    private static final String TOO_DEEP = "The file nests deeper than the limit of " + Json.MAX_DEPTH
            + ". Flatten it, and let no alias contain itself.";

    private final String source;
    private final IdentityHashMap<Node, Long> sizes = new IdentityHashMap<>();

    private Documents(String source) {
        this.source = source;
    }

    /** Reads a small file of settings. */
    public static Item read(Path file, ReadOptions options) {
        try (InputStream in = TextBytes.open(file)) {
            byte[] bytes = in.readNBytes(MAX_SETTINGS_BYTES + 1);
            if (bytes.length > MAX_SETTINGS_BYTES) {
                throw new BadFileException(
                        file.toString(), "The file is over the limit of 4 MiB. Check that it is the right one.");
            }
            return parse(
                    new String(bytes, TextBytes.charset(new ByteArrayInputStream(bytes), file.toString(), options)),
                    file.toString());
        } catch (IOException e) {
            throw BadFileException.of(file, e);
        }
    }

    /** Parses a document; {@code source} names it in errors. */
    public static Item parse(String text, String source) {
        String content = text.startsWith("\uFEFF") ? text.substring(1) : text;
        Documents documents = new Documents(source);
        boolean json = JSON_START.matcher(content).lookingAt() && !source.matches("(?i).*\\.ya?ml");
        return json ? documents.json(content) : documents.yaml(content);
    }

    private Item json(String text) {
        try (JsonParser parser = new JsonFactory().createParser(text)) {
            parser.nextToken();
            Item root = json(parser, "the file", 0);
            if (parser.nextToken() != null) {
                throw fault(
                        parser.currentTokenLocation().getLineNr(),
                        "More follows the model. Keep one model in a file;"
                                + " if this is an event log, name it after the model.");
            }
            return root;
        } catch (IOException e) {
            int line = e instanceof JsonProcessingException json && json.getLocation() != null
                    ? json.getLocation().getLineNr()
                    : 1;
            throw fault(line, "This is not valid JSON: " + Json.complaint(e) + ". Correct it.");
        }
    }

    private Item json(JsonParser parser, String name, int depth) throws IOException {
        int line = parser.currentTokenLocation().getLineNr();
        if (depth > Json.MAX_DEPTH) {
            throw fault(line, TOO_DEEP);
        }
        if (parser.isExpectedStartArrayToken()) {
            List<Item> list = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                list.add(json(parser, name, depth + 1));
            }
            return new Item(source, line, name, null, list, null);
        }
        if (parser.isExpectedStartObjectToken()) {
            Map<String, Item> map = new LinkedHashMap<>();
            for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
                parser.nextToken();
                put(map, json(parser, field, depth + 1));
            }
            return new Item(source, line, name, null, null, map);
        }
        return new Item(
                source, line, name, parser.hasToken(JsonToken.VALUE_NULL) ? null : parser.getText(), null, null);
    }

    private Item yaml(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        options.setMaxAliasesForCollections(Integer.MAX_VALUE);
        options.setNestingDepthLimit(Json.MAX_DEPTH);
        Node root;
        try {
            root = new Yaml(options).compose(new StringReader(text));
        } catch (MarkedYAMLException e) {
            Mark start = e.getContextMark();
            int line = e.getProblemMark().getLine() + 1;
            String context = start == null || start.getLine() + 1 == line
                    ? ""
                    : " (" + e.getContext() + " from line " + (start.getLine() + 1) + ")";
            String problem = String.valueOf(e.getProblem()).strip();
            throw fault(
                    line,
                    "This is not valid YAML: " + problem + context
                            + ". Check brackets, quotes and indentation, which takes spaces and no tabs.");
        } catch (YAMLException e) {
            String problem = String.valueOf(e.getMessage());
            throw fault(
                    1,
                    problem.contains("Nesting")
                            ? TOO_DEEP
                            : "This is not YAML or JSON text: " + problem + ". Name a model file.");
        }
        if (root == null) {
            throw fault(1, "The file is empty. Check that it is the right one, and was saved.");
        }
        expandedSize(root, 0);
        return yaml(root, "the file", root);
    }

    /** Counts the values that a node has with its aliases expanded, without copying any, and refuses too many. */
    private long expandedSize(Node node, int depth) {
        if (depth > Json.MAX_DEPTH) {
            throw fault(line(node), TOO_DEEP);
        }
        Long known = sizes.get(node);
        if (known != null) {
            return known;
        }
        long size = 1;
        if (node instanceof SequenceNode list) {
            size += list.getValue().stream()
                    .mapToLong(element -> expandedSize(element, depth + 1))
                    .sum();
        } else if (node instanceof MappingNode map) {
            size += map.getValue().stream()
                    .mapToLong(field -> expandedSize(field.getValueNode(), depth + 1))
                    .sum();
        }
        if (size > MAX_ITEMS) {
            throw fault(
                    line(node),
                    "With its aliases expanded, the file is over the limit of 8,000,000 values. Use fewer aliases.");
        }
        if (node.getAnchor() != null) {
            sizes.put(node, size);
        }
        return size;
    }

    private Item yaml(Node node, String name, Node place) {
        if (!node.getTag().startsWith(Tag.PREFIX)) {
            throw fault(
                    line(node),
                    "The tag " + Spelling.quote(node.getTag().getValue()) + " means nothing in a model. Remove it.");
        }
        if (node instanceof ScalarNode scalar) {
            // The words for null mean nothing only as a field's value. An id or an entry of a list may be called null.
            boolean mayBeNull = !place.equals(node) && !name.equals("id");
            boolean isNull = mayBeNull && scalar.getTag().equals(Tag.NULL);
            boolean empty = scalar.isPlain() && (scalar.getValue().isEmpty() || isNull);
            return new Item(source, line(place), name, empty ? null : scalar.getValue(), null, null);
        }
        if (node instanceof SequenceNode list) {
            return new Item(
                    source,
                    line(place),
                    name,
                    null,
                    list.getValue().stream()
                            .map(element -> yaml(element, name, element))
                            .toList(),
                    null);
        }
        return new Item(source, line(place), name, null, null, fields((MappingNode) node));
    }

    /** A map's fields. Those that {@code <<} merges in count only where the map does not give them itself. */
    private Map<String, Item> fields(MappingNode node) {
        Map<String, Item> map = new LinkedHashMap<>();
        List<Item> merged = new ArrayList<>();
        for (NodeTuple field : node.getValue()) {
            if (!(field.getKeyNode() instanceof ScalarNode key)) {
                throw fault(
                        line(field.getKeyNode()),
                        "A field's name must be a single word or number. Check the brackets here.");
            }
            Item value = yaml(field.getValueNode(), key.getValue(), key);
            if (key.getTag().equals(Tag.MERGE)) {
                merged.addAll(value.isMap() ? List.of(value) : value.elements());
            } else {
                put(map, value);
            }
        }
        merged.forEach(defaults -> defaults.fields().forEach(map::putIfAbsent));
        return map;
    }

    private static void put(Map<String, Item> map, Item field) {
        Item earlier = map.putIfAbsent(field.name(), field);
        if (earlier != null) {
            throw field.fault(
                    Spelling.quote(field.name()) + " is given twice, first on line " + earlier.line() + ". Keep one.");
        }
    }

    private static int line(Node node) {
        return node.getStartMark().getLine() + 1;
    }

    private BadFileException fault(int line, String message) {
        return new BadFileException(source + ":" + line, message);
    }
}
