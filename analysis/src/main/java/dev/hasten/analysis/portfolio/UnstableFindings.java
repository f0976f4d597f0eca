package dev.hasten.analysis.portfolio;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.Findings;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code solve} says of a policy under which orders pile up without end. Its value and standard error are
 * infinite. JSON has no number for that, so both are given here as null.
 *
 * @param warning what is wrong, and the remedy
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
record UnstableFindings(
        @JsonIgnore PortfolioPolicy policy,
        boolean unstable,
        @Nullable Double value,
        @Nullable Double standardError,
        String warning)
        implements Findings {

    static UnstableFindings of(PortfolioPolicy policy) {
        return new UnstableFindings(policy, true, null, null, String.join(" ", policy.inWords()));
    }

    @Override
    public List<String> inWords() {
        return policy.inWords();
    }

    @Override
    public Page page() {
        return new Page("Policy for " + policy.model().name(), "Method: " + policy.methodName())
                .tiles(List.of(new Page.Tile(policy.model().objective().words(), "unstable")))
                .warning(warning);
    }
}
