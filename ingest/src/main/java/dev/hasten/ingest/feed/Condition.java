package dev.hasten.ingest.feed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A mapping's {@code when}. It is an expression that must hold, or a map from expressions to the codes that each may
 * have, or a list of such conditions that must all hold.
 */
final class Condition {
    static final Condition ALWAYS = new Condition();

    private final List<Clause> clauses = new ArrayList<>();

    /** Its {@code codes} are null if the expression itself must hold. */
    private record Clause(Expression expression, @Nullable Set<String> codes) {
        boolean holds(JsonNode scope) {
            return codes == null ? expression.holds(scope) : codes.contains(expression.textIn(scope));
        }

        String finding(JsonNode scope) {
            String quoted = Spelling.quote(expression.toString());
            if (codes == null) {
                return "a case in which " + quoted + " does not hold" + expression.hint();
            }
            String value = expression.textIn(scope);
            return quoted + (value.isEmpty() ? " missing" : " = " + Spelling.quote(value));
        }
    }

    private Condition() {}

    /** Reads the {@code when} of a feed or a rule. Without one it always holds. */
    Condition(Item owner) {
        owner.optional("when")
                .ifPresent(when -> (when.list() != null ? when.elements() : List.of(when)).forEach(this::add));
    }

    private void add(Item item) {
        if (!item.isMap()) {
            clauses.add(new Clause(new Expression(item), null));
            return;
        }
        for (Item codes : item.fields().values()) {
            clauses.add(new Clause(
                    new Expression(codes.key("when")),
                    codes.oneOrMore().stream().map(Item::text).collect(Collectors.toSet())));
        }
    }

    boolean isAlways() {
        return clauses.isEmpty();
    }

    boolean holds(JsonNode scope) {
        for (Clause clause : clauses) {
            if (!clause.holds(scope)) {
                return false;
            }
        }
        return true;
    }

    /** Says why conditions fail for a message, as in "`code` = `X4`". Clauses with codes are named if any fail. */
    static String findings(Stream<Condition> conditions, JsonNode scope) {
        List<Clause> all =
                conditions.flatMap(condition -> condition.clauses.stream()).toList();
        List<Clause> failed =
                all.stream().filter(clause -> !clause.holds(scope)).toList();
        List<Clause> coded =
                failed.stream().filter(clause -> clause.codes != null).toList();
        List<Clause> shown = coded.isEmpty() ? failed : coded;
        return shown.stream().map(clause -> clause.finding(scope)).distinct().collect(Collectors.joining(", "));
    }
}
