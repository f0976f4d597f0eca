package dev.hasten.ingest.table;

import java.util.List;
import java.util.regex.Pattern;

/** Recognises the rows that people and spreadsheets put around a table's own. */
final class Margins {
    private static final Pattern FENCE = Pattern.compile("(```|~~~)\\w*");
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)((grand |sub)?totals?|sum|summe|gesamt(summe|ergebnis)?|total général|totale|итого|合计|合計):?");
    private static final Pattern AMOUNT = Pattern.compile("[\\p{Sc}\\d.,' %+-]*\\d[\\p{Sc}\\d.,' %]*+(\\p{L}{1,5})?");
    private static final Pattern UNIT = Pattern.compile(
            "(?i)[(\\[]?(in )?(\\p{Sc}|%|eur|usd|gbp|chf|[dhw]|days?|hrs?|hours?|weeks?|min|minutes|s|kg|t"
                    + "|pcs|units?|utc|date|text|[ymd]{1,4}([-./][ymd]{1,4}){2}( hh:mm(:ss)?)?)[)\\]]?");

    private Margins() {}

    /** Whether a row only closes a block of code, as when a table was copied from a chat. */
    static boolean isFence(List<String> cells) {
        return cells.size() == 1 && FENCE.matcher(cells.get(0).strip()).matches();
    }

    /** Whether a row has only units, as the one under a header may. */
    static boolean isUnits(List<String> cells) {
        List<String> filled = filled(cells);
        // A task may well be called d or h, so single letters count only where the first cell is empty.
        boolean named = !cells.get(0).isBlank() && filled.get(0).matches("\\p{L}");
        return !named
                && filled.stream()
                        .allMatch(cell -> cell.equals("-") || UNIT.matcher(cell).matches());
    }

    /** Whether a row has a word for a total, and then only amounts. */
    static boolean isTotal(List<String> cells) {
        for (String cell : cells) {
            if (!cell.isBlank()) {
                return cell.length() < 20
                        && TOTAL.matcher(cell.strip()).matches()
                        && filled(cells).stream()
                                .skip(1)
                                .allMatch(amount -> amount.length() < 40
                                        && AMOUNT.matcher(amount).matches());
            }
        }
        return false;
    }

    private static List<String> filled(List<String> cells) {
        return cells.stream().map(String::strip).filter(cell -> !cell.isEmpty()).toList();
    }
}
