package dev.hasten.cli.terminal;

import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.KindView;
import dev.hasten.analysis.view.OrderWords;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import java.time.Instant;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** An order or a pool with its model at hand, and the phrases that a decision's line and a status row share. */
record ShownOrder(KindView view, OrderWords words) {
    Snapshot order() {
        return words.order();
    }

    /** Such as "at risk" or "finished late". Empty for an open order that has no due time. */
    String standing() {
        if (order().phase() != Phase.OPEN) {
            return ending(order());
        }
        Standing standing = order().standing();
        if (standing == null) {
            return "";
        }
        return standing == Standing.LATE ? "past due" : standing.toString().replace('-', ' ');
    }

    /** How an order that is no longer open has ended. */
    static String ending(Snapshot order) {
        Instant due = order.due();
        Instant ended = order.ended();
        if (order.phase() != Phase.FINISHED || due == null || ended == null) {
            return order.phase().toString();
        }
        return ended.isAfter(due) ? "finished late" : "finished on time";
    }

    /** The median end at the usual effort. Empty if it is not known. */
    String expectedEnd() {
        return median(order().eta());
    }

    /** The median end under the advice, if that differs from {@link #expectedEnd}. */
    String advisedEnd() {
        String advised = median(order().etaAdvised());
        return advised.equals(expectedEnd()) ? "" : advised;
    }

    private String median(@Nullable Eta eta) {
        return eta == null ? "" : words.time(eta.p50());
    }

    /** The chance of ending late at the usual effort. Empty if it is not known. */
    String lateChance() {
        return figure("unaidedLateChance", Page::percent);
    }

    /** The chance of ending late under the advice, if that differs from {@link #lateChance}. */
    String advisedLateChance() {
        String advised = figure("lateChance", Page::percent);
        return advised.equals(lateChance()) ? "" : advised;
    }

    /** One of the order's figures in words. Empty if its kind of model does not give that figure. */
    String figure(String name, DoubleFunction<String> wording) {
        Double value = order().figures().get(name);
        return value == null ? "" : wording.apply(value);
    }

    boolean isWait(String activity) {
        int number = number(activity);
        return number >= 0 && view.isWait(number);
    }

    /** Whether an action is the activity's first effort, which is applied when nobody steps in. */
    boolean isUsualEffort(String activity, String action) {
        int number = number(activity);
        return number >= 0 && view.part(number).efforts().indexOf(action) == 0;
    }

    /** Such as "30% done". Empty if only the start and the end of the activity are reported. */
    String progress(String activity) {
        int number = number(activity);
        int length = number < 0 ? 0 : view.part(number).length();
        boolean upgraded = order().offers().stream()
                .anyMatch(offer -> offer.activity().equals(activity)
                        && offer.upgrade().equals(order().plan().get(activity)));
        if (length == 0 || upgraded) {
            return "";
        }
        return Page.percent((double) order().state().getOrDefault(activity, 0) / length) + " done";
    }

    private int number(String activity) {
        return view.model().isPooled() ? -1 : view.model().network().indexOf(activity);
    }
}
