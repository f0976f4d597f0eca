package dev.hasten.ingest.kind;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.EstimateError;
import dev.hasten.solver.Model;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Reporting;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The parts of a model file that all kinds share: its name, its timing, and its activities' ids and links. */
public final class CommonFields {
    private static final int MAX_ACTIVITIES = 50_000;
    private static final List<String> MODEL_FIELDS = List.of(
            "name",
            "kind",
            "period",
            "settle",
            "silence",
            "calendar",
            "riskAbove",
            "currency",
            "estimateError",
            "assumeFinished",
            "$schema");
    private static final List<String> ACTIVITY_FIELDS = List.of("id", "name", "after");

    private final Item root;
    private final String source;
    private final Map<String, Item> activities = new LinkedHashMap<>();

    public CommonFields(Item root, String source) {
        this.root = root;
        this.source = source;
    }

    /** The whole model, which may have the common fields and these. */
    public Item root(String... kindFields) {
        root.allow(
                Stream.concat(Arrays.stream(kindFields), MODEL_FIELDS.stream()).toList());
        return root;
    }

    /** The model's name, or else its file's without the ending. */
    public String name() {
        return root.optional("name").map(Item::text).orElseGet(() -> Source.stem(source));
    }

    /** The model's period, calendar, and rules for reviews, reports and waits. */
    public Timing timing() {
        return timing(root.required("period").duration());
    }

    /** The same for a kind that may leave its period out. */
    public Timing timing(Duration otherwise) {
        Timing usual = root.optional("period")
                .map(period -> period.make(() -> Timing.of(period.duration())))
                .orElseGet(() -> Timing.of(otherwise));
        Timing settled = root.optional("settle")
                .map(settle -> settle.make(() -> new Timing(usual.period(), settle.duration(), usual.silence())))
                .orElse(usual);
        return root.optional("silence")
                .map(silence -> silence.make(() -> new Timing(settled.period(), settled.settle(), silence.duration())))
                .orElse(settled)
                .with(root.optional("calendar").map(CalendarField::read).orElse(null))
                .reported(reporting())
                .sequenced(SequencingFields.read(root));
    }

    private Reporting reporting() {
        String currency = root.optional("currency").map(Item::text).orElse(null);
        EstimateError error =
                root.optional("estimateError").map(CommonFields::estimateError).orElse(EstimateError.USUAL);
        double riskAbove = root.optional("riskAbove").map(Item::share).orElse(Reporting.USUAL.riskAbove());
        return root.optional("riskAbove")
                .orElse(root)
                .make(() -> new Reporting(riskAbove, currency, false, Map.of(), error));
    }

    private static EstimateError estimateError(Item item) {
        item.allow(List.of("p10", "p50", "p90"));
        return item.make(() -> new EstimateError(
                item.required("p10").amount(),
                item.required("p50").amount(),
                item.required("p90").amount()));
    }

    /** The activities, each of which may have the common fields and these. Ids are distinct, and links lead to them. */
    public Collection<Item> activities(String... kindFields) {
        activities.putAll(network(root, kindFields));
        return activities.values();
    }

    /** The entries of a list by their ids, which are distinct. Each may have these fields. */
    public static Map<String, Item> distinct(Item list, String noun, List<String> fields) {
        if (list.elements().isEmpty() || list.elements().size() > MAX_ACTIVITIES) {
            throw list.fault("`" + list.name() + "` has " + list.elements().size()
                    + " entries. A model needs at least one, and the limit is 50,000.");
        }
        Map<String, Item> entries = new LinkedHashMap<>();
        for (Item entry : list.elements()) {
            entry.allow(fields);
            Item id = entry.required("id");
            Item earlier = entries.putIfAbsent(id.text(), entry);
            if (earlier != null) {
                throw id.fault(Spelling.quote(id.text()) + " is a duplicate: the " + noun + " on line " + earlier.line()
                        + " has that id already. Rename one.");
            }
        }
        return entries;
    }

    /** The {@code activities} of a model or of a part of one, by id. */
    public static Map<String, Item> network(Item owner, String... kindFields) {
        Map<String, Item> activities = distinct(
                owner.required("activities"),
                "activity",
                Stream.concat(ACTIVITY_FIELDS.stream(), Arrays.stream(kindFields))
                        .flatMap(field -> field.equals("wait") ? SequencingFields.OF_WAITS.stream() : Stream.of(field))
                        .toList());
        activities.forEach((id, activity) -> links(activity).forEach(link -> {
            if (!activities.containsKey(link.text())) {
                throw link.fault(Spelling.quote(id) + " comes after " + Spelling.quote(link.text())
                        + ", which is not an activity." + Spelling.suggest(link.text(), activities.keySet()));
            }
        }));
        return activities;
    }

    /** An activity's name for people, or else its id. */
    public static String title(Item activity) {
        return activity.optional("name")
                .orElseGet(() -> activity.required("id"))
                .text();
    }

    /** Whether an activity is a wait, which may have none of its kind's other fields. */
    public static boolean isWait(Item activity) {
        boolean waits = activity.optional("wait").isPresent();
        if (waits) {
            activity.allow(Stream.concat(ACTIVITY_FIELDS.stream(), SequencingFields.OF_WAITS.stream())
                    .toList());
        }
        return waits;
    }

    /** An item's text, which must be among those known. The noun has its article, as in "a state". */
    public static String oneOf(Item item, Collection<String> known, String noun) {
        if (!known.contains(item.text())) {
            throw item.fault(
                    Spelling.quote(item.text()) + " is not " + noun + "." + Spelling.suggest(item.text(), known));
        }
        return item.text();
    }

    /** The ids that an activity comes after. */
    public static List<String> after(Item activity) {
        return links(activity).stream().map(Item::text).toList();
    }

    private static List<Item> links(Item activity) {
        return activity.optional("after").map(Item::oneOrMore).orElse(List.of());
    }

    /** Builds the model. An error gets the line of the activity that it is about, or else that of {@code fallback}. */
    public Model build(Item fallback, Supplier<Model> builder) {
        return build(activities, fallback, builder);
    }

    /** The same, given the item of each id. */
    public static <T> T build(Map<String, Item> activities, Item fallback, Supplier<T> builder) {
        try {
            return builder.get();
        } catch (ModelException e) {
            Item place = e.activities().isEmpty()
                    ? fallback
                    : activities.getOrDefault(e.activities().get(0), fallback);
            throw place.fault(String.valueOf(e.getMessage()));
        }
    }
}
