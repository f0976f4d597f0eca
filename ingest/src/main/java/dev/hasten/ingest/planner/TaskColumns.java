package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.table.Table;
import dev.hasten.schemas.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The headers of a task table. A unit in brackets, as in "Duration (h)", is no part of one. */
final class TaskColumns implements Table.Layout {
    /**
     * Each field with patterns for its headers, the most telling first. Each pattern is a tier. If a table has several
     * columns for one field, the column of the earliest tier is read.
     */
    private static final List<Tier> TIERS = Stream.of(
                    tiers(
                            "id",
                            "id|(task|activity)(id|code|no\\.?|number)|no\\.?|nr\\.?|#|n°",
                            "issuekey",
                            "key|row(id|number)?"),
                    tiers("alias", "issueid"),
                    tiers(
                            "name",
                            "name|(task|activity)(name)?|vorgangsname|nom(delatâche)?|nombre(detarea)?",
                            "title|primary(column)?",
                            "summary"),
                    tiers(
                            "duration",
                            "(original|planned)?duration(days)?|days|dauer|durée|duración|targetdrtnhrcnt",
                            "originalestimate",
                            "estimate|estimatedtime"),
                    tiers(
                            "remaining",
                            "remainingduration|remaindrtnhrcnt|verbleibendedauer|duréerestante",
                            "remainingestimate"),
                    tiers("min", "(min|minimum|optimistic|bestcase)(duration)?"),
                    tiers("likely", "(most)?likely(duration)?"),
                    tiers("max", "(max|maximum|pessimistic|worstcase)(duration)?"),
                    tiers(
                            "predecessors",
                            "predecessors?|after|dependson|dependenc(y|ies)|vorgänger"
                                    + "|prédécesseurs|predecesoras|pred(ecessor)?(details|list)"
                                    + "|(is)?blockedby|inwardissuelink\\(blocks\\)"),
                    tiers(
                            "successors",
                            "successors?|nachfolger|successeurs|succ(essor)?(details|list)"
                                    + "|blocking|blocks|outwardissuelink\\(blocks\\)"),
                    tiers("parent", "parent(id)?", "parent(task|key)", "epiclink"),
                    tiers("level", "(outline)?level", "gliederungsebene|niveauhiérarchique|niveldeesquema"),
                    tiers("outline", "outlinenumber", "wbs(code)?|pspcode|edt"),
                    tiers("active", "active|aktiv|actif|activo"),
                    tiers("mode", "taskmode|vorgangsmodus"),
                    tiers("type", "(activity|task)type"),
                    tiers("milestone", "milestone"),
                    tiers("constraint", "constrainttype|primaryconstraint|cstrtype"),
                    tiers("constraintDate", "(primary)?constraintdate|cstrdate"),
                    tiers("cost", "(budgeted)?(total)?costs?|kosten|coût"),
                    tiers("expediteCost", "(expedite|crash)cost(perday)?"),
                    tiers(
                            "percent",
                            "(activity)?(%|percent)(complete|done|abgeschlossen|achevé|completado)?|progress",
                            "completion|completepct",
                            "(physical|duration)%complete|physcompletepct"),
                    tiers("status", "statuscategory", "(activity)?status|statuscode"),
                    tiers(
                            "start",
                            "start(date)?",
                            "plannedstart(date)?",
                            "begin(date)?|anfang|début|comienzo",
                            "earlystart(date)?",
                            "targetstart(date)?"),
                    tiers(
                            "finish",
                            "(finish|end)(date)?",
                            "planned(finish|end)(date)?",
                            "ende|fin",
                            "early(finish|end)(date)?",
                            "targetend(date)?"),
                    tiers("due", "due(date|on)?", "deadline"),
                    tiers("actualStart", "actualstart(date)?|actstartdate"),
                    tiers("actualFinish", "actual(finish|end)(date)?|actenddate", "completed(at|on)|resolved"))
            .flatMap(List::stream)
            .toList();

    private static final List<String> FIELDS =
            TIERS.stream().map(Tier::field).distinct().toList();

    /** Two columns that are equally likely to give one of these are refused. For any other field the first is read. */
    private static final Set<String> DECISIVE = Set.of(
            "id",
            "name",
            "duration",
            "min",
            "likely",
            "max",
            "parent",
            "level",
            "cost",
            "percent",
            "actualStart",
            "actualFinish");

    /** The first rows of the sheets that have no task table. */
    final List<String> unread = new ArrayList<>();

    private record Tier(String field, Pattern names) {}

    private static List<Tier> tiers(String field, String... names) {
        return Arrays.stream(names)
                .map(own -> new Tier(field, Pattern.compile(own)))
                .toList();
    }

    /** Refuses a mapping of a field that a task does not have. */
    void check(Dialect dialect) {
        for (String field : dialect.columns().keySet()) {
            if (field(field).isEmpty()) {
                throw new BadFileException(
                        "--column",
                        Spelling.quote(field) + " is not a field of a task." + Spelling.suggest(field, FIELDS));
            }
        }
    }

    /**
     * A header without Primavera's mark for a column that it will not read back, and without Jira's words around a
     * custom one.
     */
    static String plain(String header) {
        return Table.plain(header).replace("(*)", "").replaceFirst("^customfield\\((.*)\\)$", "$1");
    }

    /** The number of a header's tier; -1 if it has none. */
    private static int tier(String header) {
        String plain = plain(header);
        String bare = plain.replaceFirst("[(\\[][^(\\[]*$", "");
        return IntStream.range(0, TIERS.size())
                .filter(tier -> TIERS.get(tier).names.matcher(plain).matches()
                        || TIERS.get(tier).names.matcher(bare).matches())
                .findFirst()
                .orElse(-1);
    }

    @Override
    public String field(String header) {
        int tier = tier(header);
        return tier >= 0
                ? TIERS.get(tier).field
                : FIELDS.stream().filter(header::equals).findFirst().orElse("");
    }

    @Override
    public boolean joins(String field) {
        return field.equals("predecessors") || field.equals("successors");
    }

    @Override
    public boolean prefers(String header, String other) {
        return tier(header) < tier(other) || (tier(header) == tier(other) && !DECISIVE.contains(field(header)));
    }

    /** Primavera heads its sheets with its database's names, and puts those that people see under them. */
    @Override
    public boolean hasCaptions(List<String> header, List<String> row) {
        return header.stream().map(Table::plain).anyMatch("taskcode"::equals)
                && row.stream().noneMatch(cell -> cell.strip().matches("\\d[\\d\\p{Punct} TAPM]*"));
    }

    @Override
    public void unread(String place) {
        unread.add(place);
    }

    @Override
    public List<String> missing(Collection<String> fields) {
        boolean named = fields.contains("id") || fields.contains("name");
        boolean timed =
                Stream.of("duration", "likely", "remaining", "finish", "due").anyMatch(fields::contains);
        List<String> missing = new ArrayList<>();
        if (!named) {
            missing.add("id");
        }
        if (!timed) {
            missing.add("duration");
        }
        return missing;
    }

    @Override
    public String expected() {
        return "Import takes XER, XML, MPP, GanttProject, PSPLIB and Patterson files, or a table with the"
                + " columns `id`, `name`, `predecessors`, and `duration` or `start` and `finish`.";
    }
}
