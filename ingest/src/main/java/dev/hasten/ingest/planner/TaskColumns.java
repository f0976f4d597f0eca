package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.table.Table;
import dev.hasten.schemas.Spelling;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The headers of a task table. A unit in brackets, as in "Duration (h)", is no part of one. */
final class TaskColumns implements Table.Layout {
    private static final Map<String, String> FIELDS = new TreeMap<>(Map.ofEntries(
            Map.entry("id", "id|(task|activity)(id|code|no\\.?|number)|no\\.?|nr\\.?|#"),
            Map.entry("name", "name|(task|activity)(name)?|vorgangsname|nom(delatâche)?"),
            Map.entry("duration", "(original|planned)?duration(days)?|days|dauer|durée"),
            Map.entry("min", "(min|minimum|optimistic|bestcase)(duration)?"),
            Map.entry("likely", "(most)?likely(duration)?"),
            Map.entry("max", "(max|maximum|pessimistic|worstcase)(duration)?"),
            Map.entry("predecessors", "predecessors?|after|dependson|dependenc(y|ies)|vorgänger|prédécesseurs"),
            Map.entry("successors", "successors?"),
            Map.entry("parent", "parent(id)?"),
            Map.entry("level", "(outline)?level"),
            Map.entry("cost", "(budgeted)?(total)?costs?|kosten|coût"),
            Map.entry("expediteCost", "(expedite|crash)cost(perday)?"),
            Map.entry("percent", "(activity)?(%|percent)(complete|done|abgeschlossen|achevé)?|progress"),
            Map.entry("start", "(planned)?start(date)?"),
            Map.entry("actualStart", "actualstart(date)?"),
            Map.entry("actualFinish", "actual(finish|end)(date)?")));

    /** The link types and units of MS Project in German and French, by their English ones. */
    private static final Map<String, String> WORDS = Map.of(
            "FS",
            "EA|FD",
            "SS",
            "AA|DD",
            "FF",
            "EE",
            "SF",
            "AE|DF",
            "d",
            "Tage?n?|[tj]|jours?",
            "h",
            "Std\\.?|Stunden?|heures?",
            "w",
            "Wochen?|sem|semaines?");

    /** A link or a duration with those words in English. */
    static String inEnglish(String text) {
        String english = text;
        for (Map.Entry<String, String> word : WORDS.entrySet()) {
            english = english.replaceAll("(?<=\\d)\\h?(" + word.getValue() + ")(?=$|[\\h?+-])", word.getKey());
        }
        return english;
    }

    /** Refuses a mapping of a field that a task does not have. */
    void check(Dialect dialect) {
        for (String field : dialect.columns().keySet()) {
            if (field(field).isEmpty()) {
                throw new BadFileException(
                        "--column",
                        Spelling.quote(field) + " is not a field of a task."
                                + Spelling.suggest(field, FIELDS.keySet()));
            }
        }
    }

    @Override
    public String field(String header) {
        String plain = Table.plain(header).replaceFirst("[(\\[][^(\\[]*$", "");
        return FIELDS.entrySet().stream()
                .filter(field -> plain.matches(field.getValue()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("");
    }

    @Override
    public List<String> missing(Collection<String> fields) {
        return Stream.of(
                        fields.contains("id") || fields.contains("name") ? "" : "id",
                        fields.contains("duration") || fields.contains("likely") ? "" : "duration")
                .filter(field -> !field.isEmpty())
                .toList();
    }

    @Override
    public String expected() {
        return "Import takes XER, XML, MPP, GanttProject, PSPLIB and Patterson files,"
                + " or a table with the columns `id`, `name`, `duration` and `predecessors`.";
    }
}
