package dev.hasten.server.filter;

import static dev.hasten.server.filter.WrittenFilters.Subject.ACTION;
import static dev.hasten.server.filter.WrittenFilters.Subject.LABEL;
import static dev.hasten.server.filter.WrittenFilters.Subject.MODEL;
import static dev.hasten.server.filter.WrittenFilters.Subject.OWNER;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.schemas.Json;
import dev.hasten.server.filter.WrittenFilters.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class FilterCheckTest {
    private final Map<String, Optional<Set<String>>> published = new TreeMap<>();
    private final List<JsonNode> orders = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final KnownNames known = new KnownNames() {
        @Override
        public Set<String> models() {
            return published.keySet();
        }

        @Override
        public Optional<Set<String>> actions(String model) {
            return published.get(model);
        }

        @Override
        public List<JsonNode> someOrders() {
            return orders;
        }

        @Override
        public boolean anyOrderHas(List<String> path, String value) {
            return orders.stream()
                    .anyMatch(order ->
                            value.equals(order.at("/" + String.join("/", path)).textValue()));
        }
    };

    private FilterCheck checked(Term... terms) {
        FilterCheck check =
                new FilterCheck(List.of(new WrittenFilters("webhook `erp`", List.of(terms))), warnings::add);
        check.compareWith(known);
        return check;
    }

    private static Term term(WrittenFilters.Subject subject, String value) {
        return new Term(subject, "site", value, "hooks.yaml:4");
    }

    private void publish(String model, String... actions) {
        published.put(model, Optional.of(Set.of(actions)));
    }

    @Test
    void aMisspeltActionIsNamedOnceWithItsPlaceAndTheNearestName() {
        publish("bicycle", "regular", "expedite");

        checked(term(ACTION, "expedit"), term(ACTION, "regular")).compareWith(known);

        assertThat(warnings)
                .singleElement()
                .asString()
                .startsWith("hooks.yaml:4: The webhook `erp` asks for the action `expedit`")
                .contains("Did you mean `expedite`?");
    }

    @Test
    void anActionMustBelongToAModelThatTheSameWebhookAsksFor() {
        publish("bicycle", "expedite");
        publish("sea-import", "air");

        checked(term(ACTION, "air"));
        assertThat(warnings).isEmpty();
        checked(term(MODEL, "bicycle"), term(ACTION, "air"));
        assertThat(warnings).singleElement().asString().contains("the action `air`");
    }

    @Test
    void modelsThatArePublishedLaterAreWaitedFor() {
        FilterCheck check = checked(term(MODEL, "sea-import"), term(ACTION, "air"), term(ACTION, "curier"));
        assertThat(warnings).isEmpty();

        publish("sea-imports", "sea");
        check.compareWith(known);
        assertThat(warnings).singleElement().asString().contains("model `sea-import`", "mean `sea-imports`?");

        publish("sea-import", "air", "courier");
        check.compareWith(known);
        assertThat(warnings).hasSize(2).last().asString().contains("action `curier`", "mean `courier`?");
        assertThat(check.isDone()).isTrue();
    }

    @Test
    void anActionIsNotDoubtedWhereAModelsActionsCannotBeListed() {
        publish("bicycle", "expedite");
        published.put("customs", Optional.empty());

        assertThat(checked(term(ACTION, "appeal")).isDone()).isTrue();
        assertThat(warnings).isEmpty();
    }

    @Test
    void labelsAreJudgedByNameAndByValueOnceThereAreOrders() {
        FilterCheck check =
                checked(term(LABEL, "north"), term(LABEL, "North"), new Term(LABEL, "stie", "north", "hooks.yaml:5"));
        assertThat(warnings).isEmpty();

        orders.add(Json.tree(Map.of("labels", Map.of("site", "north"))));
        check.compareWith(known);

        assertThat(warnings).hasSize(2);
        assertThat(warnings.get(0)).contains("`site: North`", "Did you mean `north`?");
        assertThat(warnings.get(1)).startsWith("hooks.yaml:5").contains("`stie: north`", "Did you mean `site`?");
    }

    @Test
    void ownersAreJudgedOnceAnOrderHasOneAndNobodyIsAlwaysRight() {
        orders.add(Json.tree(Map.of("order", "PO-1")));
        FilterCheck check = checked(term(OWNER, "-"), term(OWNER, "sea desk"), term(OWNER, "sea dsk"));
        assertThat(warnings).isEmpty();

        orders.add(Json.tree(Map.of("owner", "sea desk")));
        check.compareWith(known);

        assertThat(warnings).singleElement().asString().contains("owner `sea dsk`", "Did you mean `sea desk`?");
    }
}
