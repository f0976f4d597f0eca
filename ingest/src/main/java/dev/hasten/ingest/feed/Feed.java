package dev.hasten.ingest.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One part of a mapping: the messages that it is about, the items in them, and the rules that make events of those. */
final class Feed {
    final Condition when;

    private final String name;
    private final List<Map.Entry<String, Value>> loops;
    private final List<Map.Entry<String, Value>> lets;
    private final List<Rule> rules;
    private final @Nullable EventForm opening;

    /** An item that meets the condition becomes the events, or is left out for a reason. */
    private record Rule(
            Condition when,
            List<EventForm> events,
            @Nullable String reason) {}

    Feed(Item feed) {
        feed.allow(List.of("name", "when", "each", "let", "open", "event", "rules"));
        name = feed.optional("name")
                .map(own -> "the feed " + Spelling.quote(own.text()))
                .orElse("the feed on line " + feed.line());
        when = new Condition(feed);
        refuseUnmarkedExpressions(feed);
        loops = named(feed, "each");
        lets = named(feed, "let");
        EventForm common = feed.optional("event").map(EventForm::of).orElse(EventForm.NONE);
        rules = feed.optional("rules")
                .map(list ->
                        list.elements().stream().map(rule -> rule(rule, common)).toList())
                .orElseGet(() -> List.of(
                        new Rule(Condition.ALWAYS, List.of(requireFields(common, feed, "type", "order")), null)));
        opening = feed.optional("open")
                .map(open -> requireFields(
                        common.only("order", "pool", "time").with(EventForm.of(open)), open, "order", "model"))
                .orElse(null);
    }

    private static List<Map.Entry<String, Value>> named(Item feed, String field) {
        return feed.optional(field).map(Item::fields).orElse(Map.of()).entrySet().stream()
                .map(entry -> Map.entry(entry.getKey(), Value.ofExpression(entry.getValue())))
                .toList();
    }

    /** Refuses a value such as {@code scan.time}, where {@code scan} is a loop's name: its {@code =} was forgotten. */
    private static void refuseUnmarkedExpressions(Item feed) {
        Set<String> names =
                feed.optional("each").map(Item::fields).orElse(Map.of()).keySet();
        Stream<Item> ofRules = feed.optional("rules").stream()
                .flatMap(list -> list.elements().stream())
                .filter(Item::isMap);
        List<Item> values = Stream.concat(Stream.of(feed), ofRules)
                .flatMap(owner -> Stream.of("event", "open").flatMap(field -> owner.optional(field).stream()))
                .flatMap(event -> event.list() == null ? Stream.of(event) : event.elements().stream())
                .filter(Item::isMap)
                .flatMap(event -> event.fields().values().stream())
                .filter(value -> value.scalar() != null)
                .toList();
        for (Item value : values) {
            if (names.stream().anyMatch(name -> value.text().startsWith(name + "."))) {
                throw value.fault(Spelling.quote(value.text())
                        + " would be taken as fixed text. To read it from the message, write `= ` before it.");
            }
        }
    }

    private static Rule rule(Item rule, EventForm common) {
        rule.allow(List.of("when", "event", "ignore"));
        Optional<Item> reason = rule.optional("ignore");
        if (reason.isPresent()) {
            return new Rule(new Condition(rule), List.of(), reason.get().text());
        }
        Item event = rule.required("event");
        Condition when = new Condition(rule);
        List<Item> events = event.isMap() ? List.of(event) : event.elements();
        List<EventForm> forms = events.stream()
                .map(one -> requireFields(common.with(EventForm.of(one)), one, "type", "order"))
                .toList();
        return new Rule(when, forms, null);
    }

    private static EventForm requireFields(EventForm form, Item place, String... needed) {
        for (String field : Stream.concat(Stream.of(needed), Stream.of("time")).toList()) {
            if (!form.has(field)) {
                throw place.fault("The event has no `" + field + "`. Add it here, or in the feed's own `event`.");
            }
        }
        return form;
    }

    /** Goes through a message's items. */
    void read(ObjectNode message, MessageEvents found) {
        loop(0, message, found);
    }

    private void loop(int depth, ObjectNode scope, MessageEvents found) {
        found.countItem();
        if (depth == loops.size()) {
            found.tryTo(() -> take(scope, found));
            return;
        }
        Map.Entry<String, Value> loop = loops.get(depth);
        found.tryTo(() -> {
            List<JsonNode> items = Value.elements(loop.getValue().in(scope)).toList();
            if (items.isEmpty()) {
                found.noteEmpty(loop.getKey());
            }
            items.forEach(item -> loop(depth + 1, with(scope, loop.getKey(), item), found));
        });
    }

    /** A copy of the scope with one more name. The value may be the scope itself, which must not contain itself. */
    private static ObjectNode with(ObjectNode scope, String name, JsonNode value) {
        return scope.objectNode().<ObjectNode>setAll(scope).set(name, value);
    }

    private void take(ObjectNode item, MessageEvents found) {
        ObjectNode scope = item;
        for (Map.Entry<String, Value> let : lets) {
            scope = with(scope, let.getKey(), let.getValue().in(scope));
        }
        if (opening != null) {
            opening.fill(scope).forEach(found::open);
        }
        for (Rule rule : rules) {
            if (rule.when.holds(scope)) {
                for (EventForm event : rule.events) {
                    event.fill(scope).forEach(found::add);
                }
                Optional.ofNullable(rule.reason).ifPresent(found::ignore);
                return;
            }
        }
        found.ignore("no rule of " + name + " takes "
                + Condition.findings(rules.stream().map(Rule::when), scope));
    }
}
