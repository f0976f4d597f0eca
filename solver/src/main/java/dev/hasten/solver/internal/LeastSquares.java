package dev.hasten.solver.internal;

/** Solves normal equations, by Cholesky's method. */
public final class LeastSquares {
    private LeastSquares() {}

    /** The weights for so many {@code targets}, with the diagonal raised by a share. A useless column gets none. */
    public static double[] solve(double[][] products, double[] targets, double ridge) {
        int size = targets.length;
        double[][] lower = new double[size][size];
        double[] weights = new double[size];
        for (int row = 0; row < size; row++) {
            double rest = targets[row];
            for (int column = 0; column <= row; column++) {
                double sum = products[row][column] * (column == row ? 1 + ridge : 1);
                for (int i = 0; i < column; i++) {
                    sum -= lower[row][i] * lower[column][i];
                }
                lower[row][column] = column < row
                        ? sum / lower[column][column]
                        : sum > 0 ? Math.sqrt(sum) : Double.POSITIVE_INFINITY;
                rest -= column < row ? lower[row][column] * weights[column] : 0;
            }
            weights[row] = rest / lower[row][row];
        }
        for (int row = size - 1; row >= 0; row--) {
            for (int later = row + 1; later < size; later++) {
                weights[row] -= lower[later][row] * weights[later];
            }
            weights[row] /= lower[row][row];
        }
        return weights;
    }
}
