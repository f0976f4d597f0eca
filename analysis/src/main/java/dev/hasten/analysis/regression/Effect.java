package dev.hasten.analysis.regression;

/** What one input adds to each row's figure, on a logarithmic scale. */
interface Effect {
    double of(int row);

    /**
     * Fits it anew, or sets it to nothing if the evidence is weak.
     *
     * @param weights each row's precision
     * @param weighted each row's target times its precision
     */
    void fit(double[] weights, double[] weighted);
}
