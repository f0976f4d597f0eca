package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.Ending;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.capacity.Bid;
import dev.hasten.solver.capacity.Competition;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The policy of an order that has to compete for capacity, from the period that it is in. */
public final class SharingPolicy extends SolvedPolicy<ExpediteModel> implements ExpeditePolicy {
    private final ExpeditePolicy alone;
    private final PricedTable table;
    private final Competition competition;
    private final Allowed granted;
    private final double share;
    private @Nullable SharingForecast known;

    /**
     * Starts from the order's present state. Every later call must be about that state, with the same periods left or
     * one fewer.
     *
     * @param granted the options that the order can have in this period
     * @param share the share of the period that was left when it got those options
     */
    public SharingPolicy(
            ExpeditePolicy alone, OrderPosition position, Competition competition, Allowed granted, double share) {
        super(alone.model(), Method.APPROXIMATE);
        this.alone = alone;
        this.competition = competition;
        this.granted = granted;
        this.share = share;
        table = position.at(competition.worth());
    }

    /** The forecast is worked out only when it is needed, because most reviews change nothing and need no figures. */
    private synchronized SharingForecast ahead() {
        known = known != null ? known : lookAhead();
        return known;
    }

    private SharingForecast lookAhead() {
        int[] first = table.best(granted)
                .or(() -> table.best(Allowed.ALL))
                .orElseThrow()
                .plan();
        SharingForecast ahead = new SharingForecast(table.order);
        int[] without = table.best(Requests.exactly(model, model.emptyPlan()))
                .map(Choice::plan)
                .orElse(first);
        // An upgrade counts from its purchase, however late in the period that is.
        boolean buys = IntStream.range(0, first.length)
                .anyMatch(activity -> first[activity] != ExpediteModel.IDLE
                        && model.activity(activity).options().buys(first[activity]) != null);
        ahead.add(table, first, competition.toBeat(), buys ? 1 : share);
        ahead.add(table, without, competition.toBeat(), buys ? 0 : 1 - share);
        return ahead;
    }

    @Override
    public double value() {
        return ahead().cost();
    }

    @Override
    public int[] plan(int[] state, int periodsLeft) {
        return table.best(Allowed.ALL).orElseThrow().plan();
    }

    @Override
    public List<Choice> choices(int[] state, int periodsLeft, Allowed allowed, int limit) {
        return table.choices(allowed).stream().limit(limit).toList();
    }

    @Override
    public Forecast forecast(int[] state, int periodsLeft) {
        Forecast own = alone.forecast(state, periodsLeft);
        double saving = Bid.gain(own.expectedCost() + own.saving(), ahead().cost());
        double lateChance = Double.isNaN(own.lateChance()) ? Double.NaN : ahead().lateChance(periodsLeft);
        return new Forecast(ahead().cost(), saving, lateChance, own.unaidedLateChance());
    }

    @Override
    public Ending ending(int[] state, int periodsLeft) {
        Ending own = alone.ending(state, periodsLeft);
        return new Ending(ahead().range(), own.unaided(), ahead().lateChance(periodsLeft), own.unaidedLateChance());
    }

    @Override
    public double unaidedLateChance(int[] state, int periodsLeft) {
        return alone.unaidedLateChance(state, periodsLeft);
    }

    /** The competition is no part of a model, so what is stored is the order's policy as if it were alone. */
    @Override
    public void write(DataOutput out) throws IOException {
        alone.write(out);
    }
}
