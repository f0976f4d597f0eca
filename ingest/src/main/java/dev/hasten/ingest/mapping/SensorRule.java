package dev.hasten.ingest.mapping;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.Spelling;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the payloads that match a topic pattern, and some conditions, into an event. */
final class SensorRule {

    private final List<String> levels;
    private final Map<JsonPointer, String> conditions = new LinkedHashMap<>();
    private final Template template;

    SensorRule(Item rule) {
        rule.allow(List.of("topic", "when", "event"));
        levels = rule.optional("topic").map(SensorRule::levels).orElse(List.of("#"));
        rule.optional("when").map(Item::fields).orElse(Map.of()).forEach((pointer, value) -> {
            if (!pointer.startsWith("/")) {
                throw value.fault(Spelling.quote(pointer) + " is not a JSON pointer. Start it with `/`.");
            }
            conditions.put(JsonPointer.compile(pointer), value.text());
        });
        template = new Template(
                rule.required("event"),
                levels.stream()
                        .filter(Template.CAPTURE.asMatchPredicate())
                        .map(SensorRule::name)
                        .toList());
    }

    private static List<String> levels(Item topic) {
        List<String> levels = List.of(topic.text().split("/", -1));
        for (int i = 0; i < levels.size(); i++) {
            String level = levels.get(i);
            boolean wildcard = level.equals("+")
                    || Template.CAPTURE.matcher(level).matches()
                    || (level.equals("#") && i == levels.size() - 1);
            if (!wildcard && level.matches(".*[+#{}].*")) {
                throw topic.fault(Spelling.quote(level) + " is not a level of a topic."
                        + " `+` and `{name}` stand for a whole level, and `#` for all the rest.");
            }
        }
        return levels;
    }

    private static String name(String level) {
        return level.substring(1, level.length() - 1);
    }

    /** The MQTT filter for its topics. */
    String filter() {
        return levels.stream()
                .map(level -> Template.CAPTURE.matcher(level).matches() ? "+" : level)
                .collect(Collectors.joining("/"));
    }

    /**
     * The event's fields, if the rule applies. Input with no topic, as from a file, matches a pattern that names no
     * level.
     */
    Optional<ObjectNode> apply(@Nullable String topic, JsonNode payload) {
        Map<String, String> captures = new HashMap<>();
        boolean matches = topic == null
                ? levels.stream().noneMatch(Template.CAPTURE.asMatchPredicate())
                : matches(topic.split("/", -1), captures);
        boolean holds = conditions.entrySet().stream()
                .allMatch(condition -> payload.at(condition.getKey()).asText("").equals(condition.getValue()));
        return matches && holds ? Optional.of(template.fill(payload, captures)) : Optional.empty();
    }

    private boolean matches(String[] parts, Map<String, String> captures) {
        for (int i = 0; i < levels.size(); i++) {
            String level = levels.get(i);
            if (level.equals("#") || i == parts.length) {
                return level.equals("#");
            }
            if (Template.CAPTURE.matcher(level).matches()) {
                captures.put(name(level), parts[i]);
            } else if (!level.equals("+") && !level.equals(parts[i])) {
                return false;
            }
        }
        return parts.length == levels.size();
    }
}
