package dev.hasten.solver.expedite.internal.approximate;

/** Smooth maxima. The exponential and logarithm are plain arithmetic, so they are quick and the same on any machine. */
final class SmoothMath {
    private static final double LN_2 = 0.6931471805599453;

    private SmoothMath() {}

    /** e^x to a relative 1e-5. */
    static double exp(double x) {
        double twos = Math.max(-1000, Math.min(1000, x / LN_2));
        double whole = Math.rint(twos);
        double r = (twos - whole) * LN_2;
        double near = 1 + r * (1 + r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120)))));
        return near * Double.longBitsToDouble(((long) whole + 1023) << 52);
    }

    /** The natural logarithm of a positive number, to 1e-7. */
    static double log(double x) {
        int twos = Math.getExponent(x * 1.4142135623730951);
        double near = x * Double.longBitsToDouble((1023L - twos) << 52);
        double z = (near - 1) / (near + 1);
        double square = z * z;
        return twos * LN_2 + 2 * z * (1 + square * (1.0 / 3 + square * (0.2 + square * (1.0 / 7))));
    }

    /** The greater of two numbers, with the corner rounded over about {@code width}. */
    static double max(double one, double other, double width) {
        double gap = Math.abs(one - other) / width;
        return Math.max(one, other) + (gap > 16 ? 0 : width * log(1 + exp(-gap)));
    }

    /** How much of that maximum is owed to the first number: its slope, from 0 to 1. */
    static double share(double one, double other, double width) {
        return 1 / (1 + exp((other - one) / width));
    }
}
