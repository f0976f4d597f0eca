package dev.hasten.ingest.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import io.burt.jmespath.RuntimeConfiguration;
import io.burt.jmespath.jackson.JacksonRuntime;

/**
 * A JMESPath expression. The language has no recursion and no way to call code, so a mapping can only look at its
 * message.
 */
final class Expression {
    /** What marks a field's value as an expression. */
    static final String MARK = "=";

    /** With silent type errors, a function of a missing field gives null and does not fail. */
    private static final JacksonRuntime RUNTIME = new JacksonRuntime(
            RuntimeConfiguration.builder().withSilentTypeErrors(true).build());

    private static final int MOST_BRACKETS = 64;

    private final String text;
    private final io.burt.jmespath.Expression<JsonNode> compiled;

    /** Reads an expression, with or without its leading {@code =}. */
    Expression(Item item) {
        text = item.text().startsWith(MARK) ? item.text().substring(1).strip() : item.text();
        if (text.chars().filter(character -> "([{!".indexOf(character) >= 0).count() > MOST_BRACKETS) {
            throw item.fault("The expression is over the limit of 64 brackets. Name its parts under `let`.");
        }
        try {
            compiled = RUNTIME.compile(text);
        } catch (RuntimeException e) {
            throw item.fault(Spelling.quote(text) + " is not a JMESPath expression: "
                    + String.valueOf(e.getMessage())
                            .replaceFirst("(?s)^Unable to compile expression \".*\": ", "")
                            .replaceFirst("(?s), syntax error .*", "")
                    + ". Write a path like `a.b[0]`, and text in single quotes.");
        }
    }

    /** Its value; a null node if it finds nothing. */
    JsonNode in(JsonNode scope) {
        try {
            JsonNode found = compiled.search(scope);
            return found == null || found.isMissingNode() ? NullNode.getInstance() : withoutPoint(found);
        } catch (RuntimeException e) {
            throw new BadEventException(
                    Rejection.Code.INVALID,
                    "The mapping's " + Spelling.quote(text) + " cannot be worked out for this message. Correct it.");
        }
    }

    /** Some exporters write every number with a point, and the order 17.0 is the order 17. */
    static JsonNode withoutPoint(JsonNode value) {
        boolean whole = value.isFloatingPointNumber()
                && Math.abs(value.doubleValue()) < Long.MAX_VALUE
                && value.canConvertToExactIntegral();
        return whole ? LongNode.valueOf(value.longValue()) : value;
    }

    /** Whether it is anything but missing, false or empty. */
    boolean holds(JsonNode scope) {
        return RUNTIME.isTruthy(in(scope));
    }

    /** A remark for a message if the expression seems to compare with unquoted text; else the empty text. */
    String hint() {
        return text.matches("(?s).*[=!]= *[\"\\w].*") ? " (text to compare with needs single quotes)" : "";
    }

    /** A single value as text, and anything else as the empty text. */
    String textIn(JsonNode scope) {
        return textOf(in(scope));
    }

    static String textOf(JsonNode value) {
        if (value.isBigDecimal() && Math.abs(value.decimalValue().scale()) < 30) {
            return value.decimalValue().toPlainString();
        }
        return value.asText("").strip();
    }

    @Override
    public String toString() {
        return text;
    }
}
