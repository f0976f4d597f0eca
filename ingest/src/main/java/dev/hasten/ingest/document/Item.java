package dev.hasten.ingest.document;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A value in a model file, with its place. Scalars stay text until they are asked for as something else, so ids such
 * as {@code 01}, {@code 1.10} and {@code no} survive.
 *
 * @param name the field that holds it
 * @param scalar its text, if it is a single value
 * @param list its elements, if it is a list
 * @param map its fields, if it is a map
 */
public record Item(
        String source,
        int line,
        String name,
        @Nullable String scalar,
        @Nullable List<Item> list,
        @Nullable Map<String, Item> map) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final int MAX_TEXT = 2000;
    private static final double MAX_AMOUNT = 1e15;

    /** An error at this place. */
    public BadFileException fault(String message) {
        return new BadFileException(source + ":" + line, message);
    }

    /** Builds a value from this item. If the solver refuses the value, the error gets this item's file and line. */
    public <T> T make(Supplier<T> maker) {
        try {
            return maker.get();
        } catch (ModelException e) {
            throw fault(String.valueOf(e.getMessage()));
        }
    }

    public boolean isMap() {
        return map != null;
    }

    /** A map's fields, in the file's order. */
    public Map<String, Item> fields() {
        if (map == null) {
            throw fault(Spelling.quote(name) + " must hold fields, as in `{name: value}`.");
        }
        return map;
    }

    /** Refuses any field but these. */
    public void allow(Collection<String> known) {
        if (map == null) {
            throw fault(Spelling.quote(name) + " must hold fields, written as `{field: value}`. Its fields are "
                    + known.stream().map(Spelling::quote).collect(Collectors.joining(", ")) + ".");
        }
        map.forEach((field, item) -> {
            List<String> same = known.contains(field)
                    ? List.of(field)
                    : known.stream().filter(name -> alike(name, field)).toList();
            if (same.isEmpty()) {
                throw item.fault(Spelling.quote(field) + " is not a field here." + Spelling.suggest(field, known));
            }
            if (!field.equals(same.get(0)) && spellingsOf(field) > 1) {
                throw item.fault(Spelling.quote(same.get(0)) + " is given twice. Keep one.");
            }
        });
    }

    private long spellingsOf(String field) {
        return fields().keySet().stream().filter(other -> alike(other, field)).count();
    }

    /** A field, in any letter case, unless it is missing or left empty. */
    public Optional<Item> optional(String field) {
        Item found = fields().get(field);
        if (found == null) {
            found = fields().values().stream()
                    .filter(item -> alike(field, item.name))
                    .findFirst()
                    .orElse(null);
        }
        return Optional.ofNullable(found).filter(item -> !item.isEmpty());
    }

    private static boolean alike(String field, String written) {
        return field.replace(" ", "")
                .replace("_", "")
                .equalsIgnoreCase(written.replace(" ", "").replace("_", ""));
    }

    private boolean isEmpty() {
        return scalar == null && list == null && map == null;
    }

    /** A field that must be there. */
    public Item required(String field) {
        return optional(field)
                .orElseThrow(() ->
                        fields().getOrDefault(field, this).fault("`" + field + "` is missing. Add it, with a value."));
    }

    /** A list's elements. */
    public List<Item> elements() {
        if (list == null) {
            throw fault(Spelling.quote(name) + " must be a list. Start each entry with `- `, or write `[a, b]`.");
        }
        return list;
    }

    /** A list's elements, or a single value as a list of one. */
    public List<Item> oneOrMore() {
        return scalar != null ? List.of(this) : elements();
    }

    /** A single value as it was written. */
    public String text() {
        if (scalar == null || scalar.isBlank()) {
            throw fault(Spelling.quote(name)
                    + " needs a single value here. If it is text with special characters, put it in quotes.");
        }
        if (scalar.length() > MAX_TEXT) {
            throw fault(Spelling.quote(name) + " is over the limit of 2,000 characters. Shorten it.");
        }
        if (scalar.indexOf('\uFFFD') >= 0) {
            throw fault(Spelling.quote(name)
                    + " has bytes that are not text in the file's encoding. Save it as UTF-8, or give --encoding.");
        }
        return scalar.strip();
    }

    /** The name of this field as a value of its own, as with the keys of a distribution. */
    public Item key(String of) {
        return new Item(source, line, of, name, null, null);
    }

    /** A number from zero up. */
    public double amount() {
        double amount = parsed(text());
        if (!(amount >= 0 && amount <= MAX_AMOUNT)) {
            throw fault(Spelling.quote(name) + " has " + Spelling.quote(text()) + ". " + numberRemedy(text()));
        }
        // Adding zero turns -0.0 into 0.0.
        return amount + 0.0;
    }

    /** A field's number from zero up, or another if the field is missing. */
    public double amount(String field, double otherwise) {
        return optional(field).map(Item::amount).orElse(otherwise);
    }

    /** A number of either sign. */
    public double signed() {
        return text().startsWith("-") ? 0 - withText(text().substring(1)).amount() : amount();
    }

    /** A number from zero up, which may be written as a percentage. */
    public double share() {
        return text().matches(".*\\d ?%") ? withText(text().replace("%", "")).amount() / 100 : amount();
    }

    private Item withText(@Nullable String text) {
        return new Item(source, line, name, text, null, null);
    }

    /** A comma is decimal, unless it might as well mark thousands. */
    private static double parsed(String text) {
        String plain = text.indexOf(',') < 0 || text.matches("[1-9]\\d{0,2},\\d{3}") ? text : text.replace(',', '.');
        return NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    }

    private static String numberRemedy(String text) {
        if (text.matches("[\\d.]*,[\\d.,]*")) {
            return "Its comma may be decimal or for thousands. Write it like `1200` or `1.2`.";
        }
        if (text.contains(":")) {
            return "Put a space after the colon.";
        }
        if (text.matches("[\\d.]+ ?(%|ms|[smhdw])")) {
            return "Leave out the unit: times count in periods, and weights need not add up to anything.";
        }
        return "Write a number from 0 to 1e15, such as `12` or `7.5`; it cannot be negative.";
    }

    /** A whole number from zero up. */
    public int count() {
        double amount = amount();
        if (amount != Math.rint(amount) || amount > 1e9) {
            throw fault(Spelling.quote(name) + " has " + Spelling.quote(text())
                    + ". Write a whole number, up to 1,000,000,000.");
        }
        return (int) amount;
    }

    /** True or false. */
    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default ->
                throw fault(Spelling.quote(name) + " has " + Spelling.quote(text()) + ". Write `true` or `false`.");
        };
    }

    /** A duration such as {@code 12h}. */
    public Duration duration() {
        String text = text();
        try {
            return Durations.parse(text.replaceFirst("(?<=\\d),(?=\\d\\d?\\D)", "."));
        } catch (IllegalArgumentException e) {
            throw fault(Spelling.quote(name) + ": " + e.getMessage());
        }
    }

    /** Whether this is a distribution given by {@code min}, {@code likely} and {@code max}. */
    public boolean isEstimate() {
        return map != null && map.keySet().stream().anyMatch(key -> key.matches("\\p{L}+"));
    }

    /** A number, a map of value to weight, or a three-point estimate. */
    public Distribution distribution() {
        if (list != null) {
            throw fault(Spelling.quote(name)
                    + " is a list. Write a number, weights as in `{2: 1, 3: 1}`, or `{min: 2, likely: 3, max: 6}`.");
        }
        if (map == null) {
            return Distribution.of(amount());
        }
        if (isEstimate()) {
            allow(List.of("min", "likely", "max"));
            return make(() -> Distribution.pert(
                    required("min").amount(),
                    required("likely").amount(),
                    required("max").amount()));
        }
        Map<Double, Double> weights = new HashMap<>();
        for (Item weight : map.values()) {
            double value = weight.key(name).amount();
            double share = new Item(source, weight.line, name, weight.scalar, null, null).share();
            if (weights.put(value, share) != null) {
                throw weight.fault(Spelling.quote(name) + " has the value " + weight.name + " twice. Keep one.");
            }
        }
        return make(() -> Distribution.of(weights));
    }
}
