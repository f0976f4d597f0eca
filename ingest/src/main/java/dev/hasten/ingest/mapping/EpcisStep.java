package dev.hasten.ingest.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rule for EPCIS events: which of them it is about, and the event that they become.
 *
 * <p>An event's business step says what was being done, and not that it went well. So a rule that reports work takes
 * neither a removal nor goods in a bad state, unless it names that {@code action} or {@code disposition}, or the step
 * itself is about such things.
 */
final class EpcisStep {
    /** The Core Business Vocabulary writes the same word bare, as a URN, and as a web address. */
    private static final Pattern VOCABULARY =
            Pattern.compile("^(urn:epcglobal:cbv:\\w+:|https?://ref\\.gs1\\.org/cbv/\\w+-|cbv:\\w+-)");

    private static final String DELETE = "DELETE";
    private static final List<String> ACTIONS = List.of("ADD", "OBSERVE", DELETE);

    private static final Set<String> WORK = Set.of("started", "progress", "completed");

    /** Steps whose very work is to take things apart or away, which EPCIS records as DELETE. */
    private static final Set<String> REMOVING = Set.of(
            "decommissioning",
            "destroying",
            "disassembling",
            "dispensing",
            "killing",
            "removing",
            "repackaging",
            "replacing",
            "retail_selling",
            "unloading",
            "unpacking");

    /** Steps that are done to goods because they are in a bad state. */
    private static final Set<String> HANDLING_FAULTS =
            Set.of("decommissioning", "destroying", "holding", "killing", "removing", "repairing", "replacing");

    private static final Set<String> BAD_STATES = Set.of(
            "damaged",
            "destroyed",
            "disposed",
            "expired",
            "inactive",
            "mismatch_class",
            "mismatch_instance",
            "mismatch_quantity",
            "needs_replacement",
            "no_pedigree_match",
            "non_conformant",
            "non_sellable_damaged",
            "non_sellable_disposed",
            "non_sellable_expired",
            "non_sellable_no_pedigree_match",
            "non_sellable_other",
            "non_sellable_recalled",
            "recalled",
            "returned",
            "stolen",
            "unknown");

    private final String step;
    private final @Nullable String location;
    private final List<String> actions;
    private final List<String> dispositions;
    private final Template template;

    EpcisStep(Item rule) {
        rule.allow(List.of("step", "location", "action", "disposition", "event"));
        step = word(rule.required("step").text());
        location = rule.optional("location").map(Item::text).orElse(null);
        actions = items(rule, "action").map(EpcisStep::action).toList();
        dispositions = items(rule, "disposition").map(item -> word(item.text())).toList();
        template = new Template(rule.required("event"), List.of());
    }

    private static Stream<Item> items(Item rule, String field) {
        return rule.optional(field).stream().flatMap(item -> item.oneOrMore().stream());
    }

    private static String action(Item item) {
        String action = item.text().toUpperCase(Locale.ROOT);
        if (!ACTIONS.contains(action)) {
            throw item.fault(Spelling.quote(item.text()) + " is not an action. Write `ADD`, `OBSERVE` or `DELETE`.");
        }
        return action;
    }

    /** A term of the vocabulary, bare. */
    static String word(String text) {
        return VOCABULARY.matcher(text.strip()).replaceFirst("");
    }

    /** Whether an event has all that the rule names. */
    boolean matches(JsonNode event) {
        return step.equals(word(event.path("bizStep").asText("")))
                && (location == null
                        || location.equals(event.at("/bizLocation/id").asText(""))
                        || location.equals(event.at("/readPoint/id").asText("")))
                && (actions.isEmpty() || actions.contains(actionOf(event)))
                && (dispositions.isEmpty() || dispositions.contains(dispositionOf(event)));
    }

    /** The fields of what a matching event becomes. */
    ObjectNode fill(JsonNode event) {
        return template.fill(event, Map.of());
    }

    /** Why a matching event does not show the work that this rule reports; null if it does. */
    @Nullable
    String doubt(JsonNode event) {
        if (!WORK.contains(template.type(event).toLowerCase(Locale.ROOT))) {
            return null;
        }
        if (actions.isEmpty() && actionOf(event).equals(DELETE) && !REMOVING.contains(step)) {
            return "no rule for " + Spelling.quote(step) + " names `action: DELETE`";
        }
        String disposition = dispositionOf(event);
        if (dispositions.isEmpty() && BAD_STATES.contains(disposition) && !HANDLING_FAULTS.contains(step)) {
            return "no rule for " + Spelling.quote(step) + " names `disposition: " + disposition + "`";
        }
        return null;
    }

    /** Whether it would open an order. */
    boolean opens(JsonNode event) {
        return template.type(event).equalsIgnoreCase(EventType.OPENED.toString());
    }

    static boolean isRemoval(JsonNode event) {
        return actionOf(event).equals(DELETE);
    }

    private static String actionOf(JsonNode event) {
        return event.path("action").asText("").strip().toUpperCase(Locale.ROOT);
    }

    private static String dispositionOf(JsonNode event) {
        return word(event.path("disposition").asText(""));
    }
}
