package dev.hasten.solver.capacity;

import dev.hasten.solver.Performance;
import java.util.List;

/**
 * How some open orders do until they have all ended, under Hasten's policy and under the usual rules. A mean is their
 * total cost.
 *
 * @param bound no policy has a lower expected cost; NaN if an order is solved approximately
 */
public record PoolComparison(List<Performance> results, double bound) {}
