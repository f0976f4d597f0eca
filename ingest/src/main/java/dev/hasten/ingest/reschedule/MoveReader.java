package dev.hasten.ingest.reschedule;

import dev.hasten.ingest.document.Item;
import dev.hasten.solver.reschedule.MoveCost;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads a {@code move}, of the model or of an activity. */
final class MoveReader {
    private MoveReader() {}

    /** Reads a {@code move}. The fields that it leaves out are taken from {@code otherwise}. */
    static MoveCost read(Item move, MoveCost otherwise) {
        move.allow(List.of("cost", "noticeFactor", "fee", "bySize", "steps"));
        List<MoveCost.Step> steps =
                new ArrayList<>(List.of(step(move, 0, otherwise.steps().get(0))));
        steps.addAll(move.optional("steps")
                .map(MoveReader::steps)
                .orElse(otherwise.steps().subList(1, otherwise.steps().size())));
        double noticeFactor = move.optional("noticeFactor").map(Item::share).orElse(otherwise.noticeFactor());
        // An activity that is free to move without notice does not inherit the model's steps.
        boolean alwaysFree = new MoveCost(1, steps.subList(0, 1)).isFree()
                && move.optional("steps").isEmpty();
        return move.make(() -> new MoveCost(noticeFactor, alwaysFree ? steps.subList(0, 1) : steps));
    }

    private static List<MoveCost.Step> steps(Item list) {
        return list.elements().stream()
                .map(step -> {
                    step.allow(List.of("notice", "cost", "fee", "bySize"));
                    return step(
                            step,
                            step.required("notice").count(),
                            MoveCost.FREE.steps().get(0));
                })
                .sorted(Comparator.comparingInt(MoveCost.Step::notice))
                .toList();
    }

    private static MoveCost.Step step(Item item, int notice, MoveCost.Step otherwise) {
        List<Double> bySize = item.optional("bySize")
                .map(list -> list.elements().stream().map(Item::amount).toList())
                .orElse(otherwise.bySize());
        return item.make(() -> new MoveCost.Step(
                notice, item.amount("fee", otherwise.fee()), bySize, item.amount("cost", otherwise.cost())));
    }
}
