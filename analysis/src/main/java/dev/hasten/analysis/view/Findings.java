package dev.hasten.analysis.view;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.hasten.analysis.page.Page;
import dev.hasten.solver.Method;
import dev.hasten.solver.Policy;
import java.util.ArrayList;
import java.util.List;

/** What a policy has to say beyond its value. Its components are what {@code solve --json} adds. */
public interface Findings {
    /** The findings as lines for people. */
    List<String> inWords();

    /** The findings as a report. */
    Page page();

    /**
     * What the reader asks for.
     *
     * @param tolerated the expected tardiness that a promise may have, in periods
     */
    record Wishes(double tolerated) {
        public static final Wishes USUAL = new Wishes(1);
    }

    /** The findings of a policy that has nothing to add but, perhaps, rules that a person can follow. */
    record Plain(
            @JsonIgnore Policy policy,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> rules) implements Findings {

        @Override
        public List<String> inWords() {
            return rules;
        }

        @Override
        public Page page() {
            List<Page.Tile> tiles = new ArrayList<>();
            String value = Page.money(
                    policy.value(), policy.model().timing().reporting().currency());
            tiles.add(new Page.Tile(policy.model().objective().words(), value));
            policy.estimate().ifPresent(estimate -> {
                // A value that was not simulated has no standard error to show.
                if (estimate.standardError() > 0) {
                    tiles.add(new Page.Tile("Standard error", Page.number(estimate.standardError(), 2)));
                }
                tiles.add(new Page.Tile("Proven bound", Page.number(estimate.bound(), 2)));
            });
            policy.model()
                    .due()
                    .ifPresent(due -> tiles.add(new Page.Tile("Due after", KindView.span(policy.model(), due))));
            if (policy.method() == Method.EXACT) {
                tiles.add(new Page.Tile(
                        "States", policy.size().describe(policy.size().states())));
            }
            return new Page("Policy for " + policy.model().name(), "Method: " + policy.methodName())
                    .tiles(tiles)
                    .list(rules);
        }
    }
}
