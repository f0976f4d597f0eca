package dev.hasten.ingest.kind;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Sequencing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a model's {@code assumeFinished}, and what its waits count from. */
final class SequencingFields {
    /** The fields that a wait may have. */
    static final List<String> OF_WAITS = List.of("wait", "fromStartOf", "leadsEndOf");

    private SequencingFields() {}

    static Sequencing read(Item root) {
        List<Item> activities = root.optional("activities").map(Item::elements).orElse(List.of());
        Map<String, Item> byId = new HashMap<>();
        activities.forEach(activity -> byId.put(activity.required("id").text(), activity));
        Map<String, Sequencing.Anchor> anchors = new HashMap<>();
        for (Item wait : activities) {
            Optional<Item> lead = wait.optional("leadsEndOf");
            wait.optional("fromStartOf").or(() -> lead).ifPresent(anchor -> {
                check(wait, anchor, requireNonNull(byId.get(CommonFields.oneOf(anchor, byId.keySet(), "an activity"))));
                anchors.put(wait.required("id").text(), new Sequencing.Anchor(anchor.text(), lead.isPresent()));
            });
        }
        return new Sequencing(root.optional("assumeFinished").map(Item::flag).orElse(true), anchors);
    }

    /** A wait needs the same links as the activity that it counts from, since solvers take both to begin together. */
    private static void check(Item wait, Item field, Item anchor) {
        if (OF_WAITS.stream().filter(name -> wait.optional(name).isPresent()).count() != 2
                || wait.optional("wait").isEmpty()) {
            throw field.fault("Only a `wait` counts from another activity, by"
                    + " `fromStartOf` or else by `leadsEndOf`. Remove this field.");
        }
        if (anchor.optional("wait").isPresent()) {
            throw field.fault(Spelling.quote(field.text())
                    + " is a wait, so it has no start of its own. Name an activity that is worked on.");
        }
        if (!Set.copyOf(CommonFields.after(wait)).equals(Set.copyOf(CommonFields.after(anchor)))) {
            throw field.fault("A wait that counts from the start of " + Spelling.quote(field.text())
                    + " must come after just what that does. Give it `after: "
                    + YamlText.list(CommonFields.after(anchor)) + "`.");
        }
    }
}
