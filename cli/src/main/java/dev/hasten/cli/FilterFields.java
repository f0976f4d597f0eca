package dev.hasten.cli;

import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.Spelling;
import dev.hasten.server.filter.WrittenFilters;
import dev.hasten.server.filter.WrittenFilters.Subject;
import dev.hasten.server.filter.WrittenFilters.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Notes each value in the filters of a webhook or a channel with its line, so that a warning can point to it. */
final class FilterFields {
    private FilterFields() {}

    /**
     * The filters of one entry in a settings file.
     *
     * @param noun "webhook" or "channel"
     */
    static WrittenFilters of(Item entry, String noun) {
        List<Term> terms = new ArrayList<>();
        terms.addAll(listed(entry, "models", Subject.MODEL));
        terms.addAll(listed(entry, "actions", Subject.ACTION));
        terms.addAll(listed(entry, "owners", Subject.OWNER));
        Map<String, Item> labels = entry.optional("labels").map(Item::fields).orElse(Map.of());
        labels.forEach((name, value) -> terms.add(term(Subject.LABEL, name, value)));
        String name = entry.required("name").text();
        return new WrittenFilters(noun + " " + Spelling.quote(name), List.copyOf(terms));
    }

    private static List<Term> listed(Item entry, String field, Subject subject) {
        return entry.optional(field).map(Item::oneOrMore).orElse(List.of()).stream()
                .map(value -> term(subject, field, value))
                .toList();
    }

    private static Term term(Subject subject, String field, Item value) {
        return new Term(subject, field, value.text(), value.source() + ":" + value.line());
    }
}
