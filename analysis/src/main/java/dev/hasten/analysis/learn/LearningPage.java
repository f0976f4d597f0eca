package dev.hasten.analysis.learn;

import dev.hasten.analysis.hindsight.HindsightPage;
import dev.hasten.analysis.page.Page;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The report of learning from an export.
 *
 * @param cautions what may make the verdict look better than it is
 * @param guesses how the export was read
 * @param leftOut the rows that could not be used, by cause
 */
public record LearningPage(
        List<String> verdict,
        List<String> cautions,
        List<String> guesses,
        List<String> leftOut,
        List<String> learnt,
        List<String> assumptions) {
    /** What a history cannot tell. */
    public static final List<String> ASSUMED = List.of(
            "A history has no costs, and does not show what hurrying would have done. The model assumes"
                    + " that a late period costs 100,"
                    + " and that any step can be done twice as fast for 40 a period.",
            "Forecasts at the usual effort do not depend on this. Advice and savings do, so amounts"
                    + " are shown in assumed units until you put"
                    + " your own `costs`, `efforts` and `currency` in the model.");

    /** The page; without a trial it has no scores. */
    public String html(String source, @Nullable Trial trial) {
        Page page = new Page("What Hasten learnt", source).heading("Verdict");
        verdict.forEach(page::text);
        cautions.forEach(page::text);
        if (trial != null) {
            HindsightPage.addForecasts(trial.hindsight(), trial.baseRate(), page);
        }
        page.heading("What the model has learnt")
                .list(learnt.isEmpty() ? List.of("Nothing known at the opening tells orders apart.") : learnt);
        page.heading("How the export was read").list(guesses);
        if (!leftOut.isEmpty()) {
            page.heading("What was left out").list(leftOut);
        }
        return page.heading("What is assumed").list(assumptions).html();
    }
}
