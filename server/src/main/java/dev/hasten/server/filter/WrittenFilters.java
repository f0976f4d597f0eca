package dev.hasten.server.filter;

import java.util.List;

/**
 * The filters of one webhook or channel, as its settings file has them.
 *
 * @param listener what to call it in a warning, such as "webhook `erp`"
 */
public record WrittenFilters(String listener, List<Term> terms) {
    /** What a filter selects orders or decisions by. */
    public enum Subject {
        MODEL,
        ACTION,
        LABEL,
        OWNER
    }

    /**
     * One value that a filter asks for.
     *
     * @param field the label's name for a label, and otherwise the filter's own
     * @param place the file and the line, such as {@code hooks.yaml:4}
     */
    public record Term(Subject subject, String field, String value, String place) {}

    /** The models that the filters name. Empty if they pass every model. */
    List<String> models() {
        return terms.stream()
                .filter(term -> term.subject() == Subject.MODEL)
                .map(Term::value)
                .toList();
    }
}
