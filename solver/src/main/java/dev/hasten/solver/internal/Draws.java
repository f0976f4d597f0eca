package dev.hasten.solver.internal;

/**
 * Random numbers looked up by what they are for, so that policies which act differently still meet the same luck.
 * The mixing function is that of Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators".
 */
public record Draws(long seed) {
    /** The luck of one simulated run, which is the same for every rule and through the engine. */
    public static Draws ofRun(long seed, int number) {
        return new Draws(seed).split(-1).split(number);
    }

    /** Independent draws for one of many uses, such as one simulated order. */
    public Draws split(long index) {
        long z = seed + (index + 1) * 0x9E3779B97F4A7C15L;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return new Draws(z ^ (z >>> 31));
    }

    /** A number from the exponential distribution of mean 1, with the luck of {@link #uniform}. */
    public double exponential(int subject, int turn) {
        return -StrictMath.log1p(-uniform(subject, turn));
    }

    /** A number from 0 up to 1, always the same for the same subject and turn. */
    public double uniform(int subject, int turn) {
        return (split(subject).split(turn).seed >>> 11) * 0x1p-53;
    }
}
