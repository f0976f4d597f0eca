package dev.hasten.solver.expedite;

import dev.hasten.solver.ModelException;

/**
 * What an order costs beside its efforts. One that ends in period C costs waiting × (C − 1) + late × max(0, C − due).
 *
 * @param budget the most that one period's efforts may cost together; infinite if there is no limit
 * @param missed paid once more, at the end of an order that ends late
 */
public record Costs(double waiting, double late, double budget, double missed) {
    public Costs {
        ModelException.require(
                waiting >= 0 && late >= 0 && budget >= 0 && missed >= 0 && Double.isFinite(waiting + late + missed),
                "Costs must be numbers from zero up.");
    }

    /** With nothing to pay once for ending late. */
    public Costs(double waiting, double late, double budget) {
        this(waiting, late, budget, 0);
    }

    /** Whether they depend on the periods left. */
    public boolean mindsTheDueDate() {
        return late > 0 || missed > 0;
    }

    /** Whether a plan of this cost is within the budget, forgiving the rounding of sums such as 0.1 + 0.2. */
    public boolean affords(double cost) {
        return cost <= budget * (1 + 1e-12);
    }
}
