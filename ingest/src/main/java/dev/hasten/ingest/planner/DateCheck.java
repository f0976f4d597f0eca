package dev.hasten.ingest.planner;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * How the dates that a model gives compare with those that its file states.
 *
 * @param compared the number of unfinished tasks whose dates the file states
 * @param differing how many of those are over a working day from the file's dates
 * @param statedFinish null if the file states none
 * @param finish the model's; null if the file has no dates to count from
 * @param first the earliest difference, from which later ones may follow; null if there is none
 */
public record DateCheck(
        int compared,
        int differing,
        @Nullable LocalDate statedFinish,
        @Nullable LocalDate finish,
        @Nullable Difference first) {

    /**
     * A date that is over a working day from the file's.
     *
     * @param task its id; null if only the project's finish differs
     * @param point {@code start} or {@code finish}
     * @param days the working days by which the model is later
     */
    public record Difference(
            @Nullable String task,
            String name,
            String point,
            LocalDate stated,
            LocalDate ours,
            double days,
            String cause) {}

    /** Whether the file states any date. */
    public boolean isChecked() {
        return compared > 0 || statedFinish != null;
    }

    /** The result in a few sentences. */
    public String summary() {
        if (!isChecked()) {
            return "The file states no dates to check ours against."
                    + (finish == null ? "" : " The model finishes on " + finish + ".");
        }
        String ends = "The model finishes on " + finish;
        if (statedFinish != null) {
            ends += statedFinish.equals(finish) ? ", as the file does" : ", and the file on " + statedFinish;
        }
        if (first == null) {
            String tasks = " Every unfinished task with dates is within a working day (" + compared + ").";
            return "The dates agree with the file's. " + ends + "." + (compared == 0 ? "" : tasks);
        }
        if (first.task == null) {
            return "The finish differs from the file's. " + ends + ". " + first.cause;
        }
        String task = first.task + (first.name.equals(first.task) ? "" : " (" + first.name + ")");
        return "The dates differ from the file's for " + differing + " of " + compared + " unfinished tasks. " + ends
                + ". The first to differ is " + task + ": its " + first.point + " is " + first.ours + " here and "
                + first.stated + " in the file. " + first.cause;
    }
}
