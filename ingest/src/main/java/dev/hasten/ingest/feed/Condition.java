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
 * A mapping's {@code when}: an expression that must hold, or expressions each with the codes that it may have, or a
 * list of those.
 */
final class Condition {
    static final Condition ALWAYS = new Condition();

    private final List<Clause> clauses = new ArrayList<>();

    /** Its {@code codes} are null if the expression itself must hold. */
    private record Clause(Expression expression, @Nullable Set<String> codes) {
        boolean holds(JsonNode scope) {
            return codes == null ? expression.holds(scope) : codes.contains(expression.textIn(scope));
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

    /** What some conditions found in a message, such as "`code` = `X4`". */
    static String findings(Stream<Condition> conditions, JsonNode scope) {
        List<Clause> all =
                conditions.flatMap(condition -> condition.clauses.stream()).toList();
        List<Clause> failed =
                all.stream().filter(clause -> !clause.holds(scope)).toList();
        List<Clause> coded =
                failed.stream().filter(clause -> clause.codes != null).toList();
        return (coded.isEmpty() ? failed : coded)
                .stream()
                        .map(clause -> {
                            if (clause.codes == null) {
                                return "a case in which " + Spelling.quote(clause.expression.toString())
                                        + " does not hold" + clause.expression.hint();
                            }
                            String value = clause.expression.textIn(scope);
                            return Spelling.quote(clause.expression.toString())
                                    + (value.isEmpty() ? " missing" : " = " + Spelling.quote(value));
                        })
                        .distinct()
                        .collect(Collectors.joining(", "));
    }
}
