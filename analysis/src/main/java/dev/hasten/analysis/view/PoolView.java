package dev.hasten.analysis.view;

import dev.hasten.analysis.page.Page;
import dev.hasten.controller.tracking.Member;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Policy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shows a pool as a queue at each resource. */
public abstract class PoolView extends KindView {
    private static final int NAMED = 12;

    protected PoolView(Policy policy) {
        super(policy);
    }

    /** The units of each resource. */
    protected abstract Map<String, Integer> resources();

    /** The resource that an order's activity needs; null if the model no longer knows it. */
    protected abstract @Nullable String resource(Member order, String activity);

    @Override
    public void show(Case seen, Page page) {
        List<String> names = List.copyOf(resources().keySet());
        List<List<String>> working =
                names.stream().map(name -> queue(seen, name, true)).toList();
        List<List<String>> waiting =
                names.stream().map(name -> queue(seen, name, false)).toList();
        Map<String, List<?>> bars = new LinkedHashMap<>();
        bars.put("In work", working.stream().map(List::size).toList());
        bars.put("Waiting", waiting.stream().map(List::size).toList());
        page.heading("Queues by resource")
                .chart("The work at each resource", new Page.Chart("bar", "Activities", "", names, bars))
                .table(
                        List.of("Resource", ">Units", "In work", "Waiting, oldest first"),
                        IntStream.range(0, names.size())
                                .mapToObj(i -> List.of(
                                        names.get(i),
                                        String.valueOf(resources().get(names.get(i))),
                                        listed(working.get(i)),
                                        listed(waiting.get(i)))));
    }

    private List<String> queue(Case seen, String resource, boolean inWork) {
        return seen.members().stream()
                .flatMap(order -> order.open().keySet().stream()
                        .filter(activity -> resource.equals(resource(order, activity))
                                && isInWork(seen.order(), order, activity) == inWork)
                        .map(activity -> order.order() + " " + activity))
                .toList();
    }

    private static boolean isInWork(Snapshot pool, Member order, String activity) {
        String told = pool.plan().get(order.order() + "/" + activity);
        return told == null ? order.begun().contains(activity) : told.equals(Command.START);
    }

    private static String listed(List<String> queue) {
        if (queue.isEmpty()) {
            return "–";
        }
        String named = String.join(", ", queue.subList(0, Math.min(NAMED, queue.size())));
        return queue.size() > NAMED ? named + " and " + (queue.size() - NAMED) + " more" : named;
    }
}
