package dev.hasten.analysis.hindsight;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.page.Page;
import dev.hasten.schemas.Capacity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The sections of a replay's report on its pools: how much of their capacity was used, and how much work waited. */
final class PoolSections {
    private static final List<String> LOAD_HEADINGS =
            List.of(">In use on average", ">Waiting on average", ">Most waiting", ">Time with a queue");

    private PoolSections() {}

    static void add(Map<String, PoolHistory> pools, Page page) {
        addSharedCapacity(pools, page);
        addQueues(pools, page);
    }

    private static void addSharedCapacity(Map<String, PoolHistory> pools, Page page) {
        List<List<String>> rows = new ArrayList<>();
        pools.forEach((name, pool) -> {
            for (Capacity last : pool.lastCapacities()) {
                List<String> row = new ArrayList<>(List.of(name, last.name(), Page.count(last.units())));
                row.addAll(cells(requireNonNull(pool.capacities.get(last.name()))));
                row.add(Page.money(last.oneMoreSaves(), pool.currency()));
                rows.add(row);
            }
        });
        if (!rows.isEmpty()) {
            List<String> headings = new ArrayList<>(List.of("Pool", "Capacity", ">Units"));
            headings.addAll(LOAD_HEADINGS);
            headings.add(">One more would save");
            page.heading("Shared capacity")
                    .table(headings, rows.stream())
                    .text("An order waits when it would gain from a unit and gets none. The averages are over time."
                            + " The units are those at the end of the log, and the saving is what one more unit"
                            + " would bring the orders that were still open then.");
        }
    }

    private static void addQueues(Map<String, PoolHistory> pools, Page page) {
        List<List<String>> rows = new ArrayList<>();
        pools.forEach((name, pool) -> {
            if (pool.activities != null) {
                List<String> row = new ArrayList<>(List.of(name));
                row.addAll(cells(pool.activities));
                row.add(pool.commands.entrySet().stream()
                        .map(action -> action.getKey() + ": " + Page.count(action.getValue()))
                        .collect(Collectors.joining(", ")));
                rows.add(row);
            }
        });
        if (!rows.isEmpty()) {
            List<String> headings = new ArrayList<>(List.of("Pool", ">In work on average"));
            headings.addAll(LOAD_HEADINGS.subList(1, LOAD_HEADINGS.size()));
            headings.add("Commands");
            page.heading("Queues in the pools")
                    .table(headings, rows.stream())
                    .text("These count activities, and the averages are over time. An activity waits from when it"
                            + " could start until work on it is reported. The orders of these pools have no forecasts,"
                            + " so no other section counts them.");
        }
    }

    private static List<String> cells(PoolHistory.Load load) {
        return List.of(
                Page.number(load.meanInUse(), 2),
                Page.number(load.meanWaiting(), 2),
                Page.count(load.mostWaiting()),
                Page.percent(load.shareOfTimeWithQueue()));
    }
}
