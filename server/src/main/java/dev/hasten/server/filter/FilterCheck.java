package dev.hasten.server.filter;

import static dev.hasten.schemas.Spelling.quote;
import static dev.hasten.schemas.Spelling.suggest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.schemas.Event;
import dev.hasten.server.filter.WrittenFilters.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares each value in some filters with the names that are in use, and warns once of a value that matches nothing.
 *
 * <p>It never refuses a value, because the model or the orders that would match may still come. A value is judged as
 * soon as there is something to compare it with: a model or an action once models are published, and a label or an
 * owner once there are orders.
 */
final class FilterCheck {
    private final List<Unjudged> unjudged = new ArrayList<>();
    private final Consumer<String> warnings;

    private record Unjudged(WrittenFilters filters, Term term) {}

    FilterCheck(List<WrittenFilters> all, Consumer<String> warnings) {
        this.warnings = warnings;
        all.forEach(filters -> filters.terms().forEach(term -> unjudged.add(new Unjudged(filters, term))));
    }

    /** Whether every value has been judged. */
    boolean isDone() {
        return unjudged.isEmpty();
    }

    /** Judges the values that can be judged by now. */
    void compareWith(KnownNames known) {
        for (Unjudged value : List.copyOf(unjudged)) {
            boolean judged = switch (value.term.subject()) {
                case MODEL -> judgeModel(value, known);
                case ACTION -> judgeAction(value, known);
                case LABEL -> judgeLabel(value, known);
                case OWNER -> judgeOwner(value, known);
            };
            if (judged) {
                unjudged.remove(value);
            }
        }
    }

    private boolean judgeModel(Unjudged value, KnownNames known) {
        Set<String> models = known.models();
        String model = value.term.value();
        if (!models.isEmpty() && !models.contains(model)) {
            warn(value, "the model " + quote(model) + ", which is not published." + suggest(model, models));
        }
        return !models.isEmpty();
    }

    /** An action is compared with those of the models that the same listener asks for, so it waits for them all. */
    private boolean judgeAction(Unjudged value, KnownNames known) {
        Set<String> published = known.models();
        Collection<String> models = value.filters.models().isEmpty() ? published : value.filters.models();
        if (models.isEmpty() || !published.containsAll(models)) {
            return false;
        }
        List<Optional<Set<String>>> byModel =
                models.stream().map(known::actions).toList();
        Set<String> actions = sorted(byModel.stream().flatMap(Optional::stream).flatMap(Set::stream));
        String action = value.term.value();
        if (!actions.contains(action) && byModel.stream().allMatch(Optional::isPresent)) {
            warn(value, "the action " + quote(action) + ", which none of its models has." + suggest(action, actions));
        }
        return true;
    }

    private boolean judgeLabel(Unjudged value, KnownNames known) {
        List<JsonNode> labels =
                known.someOrders().stream().map(order -> order.path("labels")).toList();
        if (labels.isEmpty()) {
            return false;
        }
        String name = value.term.field();
        String wanted = value.term.value();
        if (!known.anyOrderHas(List.of("labels", name), wanted)) {
            Set<String> names =
                    sorted(labels.stream().flatMap(JsonNode::propertyStream).map(label -> label.getKey()));
            String hint = names.contains(name) ? suggest(wanted, valuesOf(name, labels)) : suggest(name, names);
            warn(value, "the label " + quote(name + ": " + wanted) + ", which no order has so far." + hint);
        }
        return true;
    }

    /** Orders start without an owner, so an owner's name is only judged once some order has one. */
    private boolean judgeOwner(Unjudged value, KnownNames known) {
        String owner = value.term.value();
        if (owner.equals(Event.NOBODY)) {
            return true;
        }
        Set<String> owners = valuesOf("owner", known.someOrders());
        if (!owners.isEmpty() && !known.anyOrderHas(List.of("owner"), owner)) {
            warn(value, "the owner " + quote(owner) + ", who has no order so far." + suggest(owner, owners));
        }
        return !owners.isEmpty();
    }

    private static Set<String> valuesOf(String field, List<JsonNode> objects) {
        return sorted(
                objects.stream().map(object -> object.path(field).textValue()).filter(Objects::nonNull));
    }

    private static Set<String> sorted(Stream<String> names) {
        return names.collect(Collectors.toCollection(TreeSet::new));
    }

    private void warn(Unjudged value, String what) {
        warnings.accept(value.term.place() + ": The " + value.filters.listener() + " asks for " + what
                + " If it is right as written, it will match once it is in use.");
    }
}
