package dev.hasten.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.view.KindView;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Prints how orders stand. Each kind of model fills its own columns, and the columns that no order fills are left out.
 * Pools follow the orders, since they have queues or capacity in place of dates.
 */
final class StatusTables {
    private static final List<Tables.Column<ShownOrder>> ORDER_COLUMNS = List.of(
            new Tables.Column<>("Order", shown -> shown.order().order()),
            new Tables.Column<>("Standing", shown -> StringUtils.defaultIfEmpty(shown.standing(), "open")),
            new Tables.Column<>("Due", shown -> time(shown, shown.order().due())),
            new Tables.Column<>("Ended", shown -> time(shown, shown.order().ended())),
            whileOpen("Expected end", ShownOrder::expectedEnd),
            whileOpen("80% range", StatusTables::range),
            whileOpen(">Late chance", ShownOrder::lateChance),
            whileOpen("With the advice", shown -> Words.join(", ", shown.advisedEnd(), shown.advisedLateChance())),
            whileOpen(
                    ">Late if delays coincide",
                    shown -> shown.figure(
                            "worstTardiness",
                            periods -> KindView.span(shown.view().model(), periods))),
            money(">Cost to come", "expectedCost"),
            money(">Worth", "expectedValue"),
            money(">Cost of waiting", "costOfWaiting"),
            whileOpen("Now", StatusTables::openWork));

    /** An open activity of one of a pool's orders. The key has the form {@code ORDER/ACTIVITY}. */
    private record PoolWork(Snapshot pool, String key) {
        boolean isInWork() {
            return pool.state().getOrDefault(key, 0) > 0;
        }

        String advice() {
            String action = pool.plan().getOrDefault(key, "");
            return isInWork() && action.equals(Command.START) ? "carry on" : action;
        }
    }

    private static final List<Tables.Column<PoolWork>> POOL_COLUMNS = List.of(
            new Tables.Column<>("Pool", work -> work.pool().order()),
            new Tables.Column<>("Order/activity", PoolWork::key),
            new Tables.Column<>("State", work -> work.isInWork() ? "in work" : "waiting"),
            new Tables.Column<>("Flag", work -> work.pool().flags().getOrDefault(work.key(), "")),
            new Tables.Column<>("Advice", PoolWork::advice));

    private StatusTables() {}

    static void print(Terminal terminal, List<ShownOrder> all) {
        List<ShownOrder> orders = new ArrayList<>();
        List<PoolWork> poolWork = new ArrayList<>();
        List<String> poolLines = new ArrayList<>();
        for (ShownOrder shown : all) {
            Snapshot order = shown.order();
            if (!order.capacity().isEmpty()) {
                order.capacity().forEach(capacity -> poolLines.add(SharingWords.capacity(order, capacity)));
            } else if (order.pool() == null) {
                orders.add(shown);
            } else if (order.state().isEmpty()) {
                poolLines.add("The pool " + order.order() + " has no open work.");
            } else {
                order.state().keySet().forEach(key -> poolWork.add(new PoolWork(order, key)));
            }
        }
        Tables.printFilled(terminal, ORDER_COLUMNS, orders);
        if (!orders.isEmpty() && !poolWork.isEmpty()) {
            terminal.line("");
        }
        Tables.printFilled(terminal, POOL_COLUMNS, poolWork);
        poolLines.forEach(terminal::line);
    }

    private static Tables.Column<ShownOrder> whileOpen(String heading, Function<ShownOrder, String> cell) {
        return new Tables.Column<>(heading, shown -> shown.order().phase() == Phase.OPEN ? cell.apply(shown) : "");
    }

    private static Tables.Column<ShownOrder> money(String heading, String figure) {
        return whileOpen(heading, shown -> shown.figure(figure, shown.words()::money));
    }

    private static String time(ShownOrder shown, @Nullable Instant time) {
        return time == null ? "" : shown.words().time(time);
    }

    private static String range(ShownOrder shown) {
        Eta eta = shown.order().eta();
        return eta == null ? "" : time(shown, eta.p10()) + " to " + time(shown, eta.p90());
    }

    /** Such as "Wiring (30% done): carry on; Plaster: expedite". */
    private static String openWork(ShownOrder shown) {
        Snapshot order = shown.order();
        String work = order.state().keySet().stream()
                .filter(activity -> !shown.isWait(activity))
                .map(activity -> activityNow(shown, activity))
                .collect(Collectors.joining("; "));
        String proposals = order.proposals().isEmpty()
                ? ""
                : "needs approval: " + shown.words().commands(order.proposals());
        return Words.join(
                "; ",
                StringUtils.defaultIfEmpty(work, "nothing to do yet"),
                proposals,
                SharingWords.wait(order),
                requireNonNullElse(order.unknown(), ""));
    }

    private static String activityNow(ShownOrder shown, String activity) {
        String remarks =
                Words.join(", ", shown.progress(activity), shown.order().flags().getOrDefault(activity, ""));
        String title = shown.words().title(activity) + (remarks.isEmpty() ? "" : " (" + remarks + ")");
        return Words.join(": ", title, action(shown, activity));
    }

    private static String action(ShownOrder shown, String activity) {
        String action = shown.order().plan().get(activity);
        boolean underWay = shown.order().state().getOrDefault(activity, 0) > 0;
        if (action == null) {
            return underWay ? "under way" : "ready";
        }
        boolean goesOn = (underWay && action.equals(Command.START)) || shown.isUsualEffort(activity, action);
        return goesOn ? "carry on" : action;
    }
}
