package dev.hasten.analysis.regression;

import dev.hasten.controller.tracking.Figures;
import dev.hasten.solver.Factors;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * An effect that runs in straight pieces between a few values of a number. Bends are penalised, so thin data gives a
 * line.
 */
final class CurveEffect implements Effect {
    private static final double[] QUANTILES = {0.005, 0.1, 0.3, 0.5, 0.7, 0.9, 0.995};

    /** The gain in χ² from which a curve is kept. */
    private static final double EVIDENCE = 12;

    /** The penalty on a bend in the curve, as the precision of its prior. */
    private static final double BEND = 40;

    /** The much weaker penalty on the size of an effect, which keeps the equations solvable. */
    private static final double LEVEL = 0.05;

    private final double[] knots;
    private final double[] effects;

    /** For each row, the knot below its number, or -1 if it has no number. */
    private final int[] pieces;

    /** For each row, how far its number lies from that knot towards the next, from 0 to 1. */
    private final double[] shares;

    /** Takes each row's number, or NaN. */
    CurveEffect(double[] numbers) {
        double[] sorted =
                Arrays.stream(numbers).filter(Double::isFinite).sorted().toArray();
        knots = sorted.length == 0
                ? sorted
                : Arrays.stream(QUANTILES)
                        .map(share -> Figures.round(sorted[(int) (share * sorted.length)], 3))
                        .distinct()
                        .toArray();
        effects = new double[knots.length];
        pieces = new int[numbers.length];
        shares = new double[numbers.length];
        Arrays.fill(pieces, -1);
        for (int row = 0; row < numbers.length && knots.length > 1; row++) {
            if (Double.isFinite(numbers[row])) {
                double number = Math.max(knots[0], Math.min(knots[knots.length - 1], numbers[row]));
                int piece = 0;
                while (knots[piece + 1] < number) {
                    piece++;
                }
                pieces[row] = piece;
                shares[row] = Factors.share(number, knots[piece], knots[piece + 1]);
            }
        }
    }

    @Override
    public double of(int row) {
        return pieces[row] < 0 ? 0 : effects[pieces[row]] * (1 - shares[row]) + effects[pieces[row] + 1] * shares[row];
    }

    @Override
    public void fit(double[] weights, double[] weighted) {
        double[][] normal = penalties();
        double[] right = new double[knots.length];
        double mean = Arrays.stream(weighted).sum() / Arrays.stream(weights).sum();
        for (int row = 0; row < pieces.length; row++) {
            int piece = pieces[row];
            if (piece >= 0) {
                double up = shares[row];
                double target = weighted[row] - mean * weights[row];
                right[piece] += target * (1 - up);
                right[piece + 1] += target * up;
                normal[piece][piece] += weights[row] * (1 - up) * (1 - up);
                normal[piece + 1][piece + 1] += weights[row] * up * up;
                normal[piece][piece + 1] += weights[row] * up * (1 - up);
                normal[piece + 1][piece] += weights[row] * up * (1 - up);
            }
        }
        double[] solved = solve(normal, right.clone());
        double gain = IntStream.range(0, knots.length)
                .mapToDouble(knot -> solved[knot] * right[knot])
                .sum();
        Arrays.setAll(effects, knot -> gain > EVIDENCE ? solved[knot] : 0);
    }

    /** A bend is how far a knot lies off the line between its neighbours. */
    private double[][] penalties() {
        double[][] normal = new double[knots.length][knots.length];
        for (int knot = 0; knot < knots.length; knot++) {
            normal[knot][knot] += LEVEL;
            if (knot > 0 && knot + 1 < knots.length) {
                double share = Factors.share(knots[knot], knots[knot - 1], knots[knot + 1]);
                double[] bend = {1 - share, -1, share};
                for (int row = 0; row < bend.length; row++) {
                    for (int column = 0; column < bend.length; column++) {
                        normal[knot - 1 + row][knot - 1 + column] += BEND * bend[row] * bend[column];
                    }
                }
            }
        }
        return normal;
    }

    /** Gaussian elimination, which needs no pivots here, as the matrix is positive definite. */
    private static double[] solve(double[][] matrix, double[] right) {
        for (int pivot = 0; pivot < right.length; pivot++) {
            for (int row = 0; row < right.length; row++) {
                double factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
                for (int column = pivot; column < right.length; column++) {
                    matrix[row][column] -= factor * matrix[pivot][column];
                }
                right[row] -= factor * right[pivot];
            }
        }
        Arrays.setAll(right, row -> right[row] / matrix[row][row]);
        return right;
    }

    /** Whether it has any effect. */
    boolean matters() {
        return Arrays.stream(effects).anyMatch(effect -> effect != 0);
    }

    /** Its factors, with the effects scaled. */
    NavigableMap<Double, Double> factors(double scale) {
        NavigableMap<Double, Double> factors = new TreeMap<>();
        for (int knot = 0; knot < knots.length; knot++) {
            factors.put(knots[knot], Figures.round(StrictMath.exp(scale * effects[knot]), 3));
        }
        return factors;
    }
}
