package dev.hasten.analysis.results;

import dev.hasten.solver.Sequencing;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Picks the labels by which people know an order, where there is no room for all. */
public final class TellingLabels {
    private static final Pattern TELLING =
            Pattern.compile("(?i).*(supplier|vendor|seller|customer|client|carrier|lane|route|site|plant|country).*");
    private static final Pattern SUPPLIER = Pattern.compile("(?i)(supplier|vendor|seller)([ _]?name)?");
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]++");

    private TellingLabels() {}

    /** At most so many of an order's labels: first the supplier, then any other party or place, and numbers last. */
    public static Map<String, String> first(Map<String, String> labels, int most) {
        Map<String, String> first = new LinkedHashMap<>();
        labels.entrySet().stream()
                .filter(label -> !label.getKey().equals(Sequencing.DATA_DATE))
                .sorted(Comparator.<Map.Entry<String, String>, Boolean>comparing(
                                label -> !SUPPLIER.matcher(label.getKey()).matches())
                        .thenComparing(label -> !isTelling(label.getKey()))
                        .thenComparing(label -> isNumber(label.getValue())))
                .limit(most)
                .forEach(label -> first.put(label.getKey(), label.getValue()));
        return first;
    }

    static boolean isTelling(String label) {
        return TELLING.matcher(label).matches();
    }

    /** Whether a label's value is written as a number. */
    public static boolean isNumber(String value) {
        return NUMBER.matcher(value).matches();
    }
}
