package dev.hasten.ingest;

import java.util.Random;
import java.util.function.Supplier;

/**
 * What a generated model is to be like.
 *
 * @param networks gives a new random network each time, as {@link dev.hasten.solver.RandomNetworks} makes them
 * @param shop for the kinds that have resources
 */
public record Recipe(
        String name, Supplier<int[][]> networks, boolean highVariance, Random random, Shop shop, Doubts doubts) {
    /** With the usual doubts. */
    public Recipe(String name, Supplier<int[][]> networks, boolean highVariance, Random random, Shop shop) {
        this(name, networks, highVariance, random, shop, Doubts.USUAL);
    }

    /** For a risk model: its doubtful links and its branches, as far as its activities allow. */
    public record Doubts(int links, int branches) {
        public static final Doubts USUAL = new Doubts(3, 1);
    }
    /**
     * A shop's size.
     *
     * @param load the share of its time for which each resource has work
     * @param maxOrders zero for no limit
     */
    public record Shop(int types, int resources, double load, int maxOrders) {
        public static final Shop USUAL = new Shop(2, 3, 0.8, 0);
    }
}
