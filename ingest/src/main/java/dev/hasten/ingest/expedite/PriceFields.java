package dev.hasten.ingest.expedite;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.expedite.Stakes;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Reads and writes costs and fees, each a number, or a base plus a rate times each of some labels. */
final class PriceFields {
    private static final String BASE = "base";

    private final Map<String, Double> typical = new TreeMap<>();
    private final Map<String, Double> used = new TreeMap<>();
    private final Map<Stakes.Place, Stakes.Price> prices = new HashMap<>();

    PriceFields(Item root) {
        root.optional("typical")
                .ifPresent(item -> item.fields().forEach((label, value) -> typical.put(label, value.amount())));
    }

    /** Returns a price for an order with the typical labels, and keeps its rates for {@link #stakes}. */
    double read(Item item, String activity, String name) {
        if (!item.isMap()) {
            return item.amount();
        }
        Map<String, Double> rates = new TreeMap<>();
        item.fields().forEach((label, rate) -> {
            if (!label.equals(BASE)) {
                Double usual = typical.get(label);
                if (usual == null) {
                    throw rate.fault(Spelling.quote(label)
                            + " has no `typical` value, for orders that lack that label. Add one, as in `typical: {"
                            + label + ": 100}`.");
                }
                rates.put(label, rate.share());
                used.put(label, usual);
            }
        });
        Stakes.Price price = new Stakes.Price(item.amount(BASE, 0), rates);
        if (!rates.isEmpty()) {
            prices.put(new Stakes.Place(activity, name), price);
        }
        return price.at(typical);
    }

    /** The prices read so far that depend on labels, with the typical values of those labels. */
    Stakes stakes() {
        return new Stakes(used, prices);
    }

    /** The text of a price, which is {@code fixed} unless it depends on a label. */
    static String text(Stakes stakes, String activity, String name, double fixed) {
        Stakes.Price price = stakes.prices().get(new Stakes.Place(activity, name));
        if (price == null) {
            return YamlText.number(fixed);
        }
        return "{" + (price.base() == 0 ? "" : BASE + ": " + YamlText.number(price.base()) + ", ")
                + text(price.rates()).substring(1);
    }

    static String text(Map<String, ? extends Number> numbers) {
        return numbers.entrySet().stream()
                .map(entry -> YamlText.text(entry.getKey()) + ": "
                        + YamlText.number(entry.getValue().doubleValue()))
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
