package dev.hasten.solver.internal;

/** Solves normal equations, by Cholesky's method. */
public final class LeastSquares {
    private LeastSquares() {}

    /**
     * Solves {@code products × weights = targets} for the weights. The diagonal is raised by the share {@code ridge}. A
     * column that adds nothing gets the weight zero.
     */
    public static double[] solve(double[][] products, double[] targets, double ridge) {
        int size = targets.length;
        double[][] lower = new double[size][size];
        double[] weights = new double[size];
        for (int row = 0; row < size; row++) {
            double rest = targets[row];
            double diagonal = products[row][row] * (1 + ridge);
            for (int column = 0; column < row; column++) {
                double sum = products[row][column];
                for (int i = 0; i < column; i++) {
                    sum -= lower[row][i] * lower[column][i];
                }
                lower[row][column] = sum / lower[column][column];
                diagonal -= lower[row][column] * lower[row][column];
                rest -= lower[row][column] * weights[column];
            }
            lower[row][row] = diagonal > 0 ? Math.sqrt(diagonal) : Double.POSITIVE_INFINITY;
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
