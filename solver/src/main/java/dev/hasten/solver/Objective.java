package dev.hasten.solver;

/** What a model's value measures. */
public enum Objective {
    COST("Expected cost", false),
    NET_PRESENT_VALUE("Expected NPV", true),
    /** Nothing is chosen, and the value is the greatest that chance could make it. */
    WORST_TARDINESS("Worst tardiness", true),
    COST_RATE("Cost a period", false),
    PROFIT_RATE("Profit a period", true);

    private final String words;
    private final boolean greaterIsBetter;

    Objective(String words, boolean greaterIsBetter) {
        this.words = words;
        this.greaterIsBetter = greaterIsBetter;
    }

    /** Its name for people. */
    public String words() {
        return words;
    }

    public boolean greaterIsBetter() {
        return greaterIsBetter;
    }
}
