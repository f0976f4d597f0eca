package dev.hasten.solver.internal;

import dev.hasten.solver.Mean;
import dev.hasten.solver.Performance;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The arrivals and the accounts of one long simulation. A tenth as many orders again come first, as a warm-up. The rest
 * fall into batches, whose means give the standard error. Arrivals are the same under every policy, and so are the
 * batches.
 */
public final class LongRun {
    private static final int BATCHES = 20;

    private final Draws draws;
    private final double[] rates;
    private final double rate;
    private final int warmUp;
    private final int orders;
    private final double[] sums;
    private final double[] spans;
    private final Performance.Tally ended = new Performance.Tally();
    private int arrived;
    private double nextArrival;
    private double now;

    /** Observes so many orders, of types with these arrival rates. */
    public LongRun(double[] rates, int orders, long seed) {
        this.rates = rates;
        this.orders = orders;
        rate = Arrays.stream(rates).sum();
        draws = new Draws(seed).split(-1);
        warmUp = orders / 10;
        sums = new double[Math.min(BATCHES, orders) + 1];
        spans = new double[sums.length];
    }

    public double now() {
        return now;
    }

    public double nextArrival() {
        return nextArrival;
    }

    /** Whether the next arrival would be the first after the last batch. */
    public boolean isLast() {
        return arrived == warmUp + orders;
    }

    /** The number of orders so far. */
    public int arrived() {
        return arrived;
    }

    /** Takes the next arrival, and returns its type. */
    public int arrive() {
        Draws luck = draws.split(arrived++);
        nextArrival += luck.exponential(-1, 0) / rate;
        int type = 0;
        for (double left = rate * luck.uniform(-1, 1) - rates[0];
                left >= 0 && type < rates.length - 1;
                left -= rates[type]) {
            type++;
        }
        return type;
    }

    /** The luck of the latest arrival. */
    public Draws luck() {
        return draws.split(arrived - 1);
    }

    /** Lets time pass, with so much booked for each period. */
    public void passTo(double time, double perPeriod) {
        spans[batch()] += time - now;
        book((time - now) * perPeriod);
        now = time;
    }

    /** Books an amount. */
    public void book(double amount) {
        sums[batch()] += amount;
    }

    /** Counts an order that has finished after so many periods. */
    public void finish(double periods, boolean late) {
        if (batch() > 0) {
            ended.add(0, late, periods);
        }
    }

    private int batch() {
        return arrived <= warmUp ? 0 : 1 + (int) ((arrived - warmUp - 1L) * (sums.length - 1) / orders);
    }

    /** Each batch's amount over the mean length of a batch, so that their mean is the amount a period. */
    public double[] batches() {
        double span = Arrays.stream(spans, 1, spans.length).average().orElseThrow();
        return Arrays.stream(sums, 1, sums.length).map(sum -> sum / span).toArray();
    }

    /** The amount a period, with its standard error. */
    public Performance result(String policy) {
        double span = Arrays.stream(spans, 1, spans.length).average().orElseThrow();
        double mean = Arrays.stream(batches()).average().orElseThrow();
        Mean errors = new Mean();
        IntStream.range(1, sums.length).forEach(batch -> errors.add((sums[batch] - mean * spans[batch]) / span));
        Performance flow = ended.result(policy);
        return new Performance(
                policy,
                orders,
                mean,
                errors.standardError(),
                flow.runs() == 0 ? 0 : flow.lateShare(),
                flow.runs() == 0 ? 0 : flow.meanPeriods());
    }
}
