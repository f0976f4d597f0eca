package dev.hasten.ingest.table;

import java.util.List;

/**
 * Where a row's cells stand, for tables in which position has a meaning.
 *
 * @param number of the row, from 1 under the header, with empty rows counted
 * @param cells as they were typed, with any indentation
 * @param fields for each column, the field that it gives, or the empty text
 * @param captions the row of units or of further titles under the header; empty if there is none
 */
public record Grid(int number, List<String> cells, List<String> fields, List<String> captions) {
    static final Grid NONE = new Grid(0, List.of(), List.of(), List.of());

    /** The spaces before a field's cell; a tab counts as four. */
    public int indentation(String field) {
        String cell = at(cells, field).replace("\t", "    ").replace('\u00A0', ' ');
        return cell.isBlank() ? 0 : cell.length() - cell.stripLeading().length();
    }

    /** A field's text in some row of the table; empty if it has none. */
    public String at(List<String> row, String field) {
        int column = fields.indexOf(field);
        return column < 0 || column >= row.size() ? "" : row.get(column);
    }
}
