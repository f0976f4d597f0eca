package dev.hasten.solver;

/**
 * How far an approximate policy's simulated value can be trusted.
 *
 * @param standardError of that value
 * @param bound proven: no policy does better
 */
public record Estimate(double standardError, double bound) {}
