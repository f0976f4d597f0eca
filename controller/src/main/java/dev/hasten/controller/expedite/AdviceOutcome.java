package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.GivenAdvice;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Spending;
import dev.hasten.schemas.Outcome;
import dev.hasten.schemas.Uptake;
import dev.hasten.solver.expedite.Activity;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says whether an order's advice was followed, and what that is estimated to have saved. */
final class AdviceOutcome {
    private AdviceOutcome() {}

    /** See {@link Spending#outcome}. */
    static Outcome outcome(OrderCosts costs, Outcome forecasts, List<GivenAdvice> advice) {
        Set<Uptake> uptakes = EnumSet.noneOf(Uptake.class);
        GivenAdvice firstFollowed = null;
        for (int place = 0; place < advice.size(); place++) {
            Uptake uptake = uptake(costs, advice.get(place), nextOnItsActivity(advice, place));
            uptakes.add(uptake);
            if (firstFollowed == null && uptake != Uptake.IGNORED) {
                firstFollowed = advice.get(place);
            }
        }
        return new Outcome(
                forecasts.lateChance(),
                forecasts.unaidedLateChance(),
                overall(uptakes),
                advice.isEmpty() ? null : known(advice.get(0).unaidedLateChance()),
                known(costs.extraSpend()),
                firstFollowed == null || firstFollowed.terms() != costs.terms()
                        ? null
                        : known(firstFollowed.unaidedCost() - costs.since(firstFollowed.time(), advice)));
    }

    private static @Nullable Double known(double figure) {
        return Double.isFinite(figure) ? Figures.round(figure, 7) : null;
    }

    private static long nextOnItsActivity(List<GivenAdvice> advice, int place) {
        return advice.stream()
                .skip(place + 1L)
                .filter(later -> later.activity().equals(advice.get(place).activity()))
                .mapToLong(GivenAdvice::time)
                .findFirst()
                .orElse(Fact.FOREVER);
    }

    /** What became of one piece of advice, which the next advice for its activity replaced at {@code until}. */
    private static Uptake uptake(OrderCosts costs, GivenAdvice advice, long until) {
        int number = costs.model().network().indexOf(advice.activity());
        if (number < 0) {
            return Uptake.IGNORED;
        }
        Activity activity = costs.model().activity(number);
        if (activity.effortNamed(advice.action()) < 0) {
            OrderUpgrades.Bought purchase = costs.purchase(number);
            if (purchase == null || !purchase.name().equals(advice.action())) {
                return Uptake.IGNORED;
            }
            return purchase.reported() ? Uptake.FOLLOWED : Uptake.ASSUMED;
        }
        Reports reports = costs.tracking().reports(number);
        List<String> applied = new ArrayList<>();
        for (Reports.Choice choice : reports.choices()) {
            if (!choice.declined() && choice.time() < until) {
                if (choice.time() <= advice.time()) {
                    applied.clear();
                }
                applied.add(choice.effort());
            }
        }
        if (applied.contains(advice.action())) {
            return Uptake.FOLLOWED;
        }
        boolean obeyed = advice.commanded()
                && applied.isEmpty()
                && !costs.model().timing().reporting().confirm()
                && !OrderUpgrades.isDeclined(reports, advice.action());
        return obeyed ? Uptake.ASSUMED : Uptake.IGNORED;
    }

    private static Uptake overall(Set<Uptake> uptakes) {
        if (uptakes.contains(Uptake.IGNORED)) {
            return uptakes.size() > 1 ? Uptake.PARTLY : Uptake.IGNORED;
        }
        if (uptakes.contains(Uptake.ASSUMED)) {
            return Uptake.ASSUMED;
        }
        return uptakes.isEmpty() ? Uptake.NONE : Uptake.FOLLOWED;
    }
}
