package dev.hasten.ingest.table;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import java.util.List;

/** Decides which column is read where a header has several for one field. */
final class DuplicateColumns {
    private DuplicateColumns() {}

    /**
     * Blanks the field of each column that is not to be read.
     *
     * @param fields for each column of the header, the field that it gives, or the empty text
     * @throws BadFileException if the layout prefers neither of two columns
     */
    static void settle(Table.Line header, List<String> fields, Table.Layout layout) {
        for (int column = 0; column < fields.size(); column++) {
            String field = fields.get(column);
            int first = fields.indexOf(field);
            if (first == column || field.isEmpty() || layout.joins(field)) {
                continue;
            }
            String earlier = header.cells().get(first);
            String later = header.cells().get(column);
            if (layout.prefers(earlier, later)) {
                fields.set(column, "");
            } else if (layout.prefers(later, earlier)) {
                fields.set(first, "");
            } else {
                String option = layout.takesColumnOption() ? ", or choose with `--column " + field + "=HEADER`" : "";
                throw new BadFileException(
                        header.place(),
                        "Two columns, " + Spelling.quote(earlier) + " and " + Spelling.quote(later) + ", give the `"
                                + field + "`. Rename or remove one" + option + ".");
            }
        }
    }
}
