package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.document.YamlText;
import dev.hasten.solver.Sequencing;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a schedule's links into finish-to-start ones, without splitting a task, so that events can name every task as
 * the planner does.
 *
 * <ul>
 *   <li>A lag becomes a wait. So does a date before which a task may not start.
 *   <li>A wait after a task's start is anchored to that task, and so counts from its real start.
 *   <li>A lead, or negative lag, is counted forward from an earlier point. If A takes five days, "two days before A
 *       ends" becomes "three days after A starts".
 *   <li>A link into a task's finish is a lead for its start. Its successors wait for a milestone that needs both tasks.
 * </ul>
 *
 * <p>A point is a task's start or finish, numbered as in {@link LinkGraph}.
 */
final class Conversion {
    /** Ends the id of the milestone that waits for a task and for the links into its finish. */
    static final String END = ".end";

    /** Ends the id of the wait for the date before which a task may not start. */
    static final String EARLIEST = ".earliest";

    /** The ids of the activities that are added. */
    static final Pattern ADDED = Pattern.compile(".*(\\+[\\d.]+d|\\.start|\\.end|\\.earliest)(-\\d+)?");

    private static final double TINY = 1e-9;

    /** The point before all others. */
    private static final int OPENING = -1;

    private final LinkGraph graph;
    private final EarlyDates dates;
    private final DayScale scale;

    /** For each point, the points before it with the days between. */
    private final List<Map<Integer, Double>> before = new ArrayList<>();

    /** For each point, the activities that must have finished for it to be reached. */
    private final Map<Integer, Set<String>> reached = new HashMap<>(Map.of(OPENING, Set.of()));

    private final List<Project.Step> added = new ArrayList<>();
    private final Map<List<?>, String> waits = new HashMap<>();
    private final Map<Task, String> ends = new HashMap<>();
    private final Set<String> ids = new HashSet<>();
    private final List<Project.Step> steps;

    Conversion(LinkGraph graph, EarlyDates dates, DayScale scale) {
        this.graph = graph;
        this.dates = dates;
        this.scale = scale;
        graph.tasks.stream().filter(task -> !task.summary).forEach(task -> ids.add(task.id));
        graph.tasks.forEach(this::connect);
        Project.Step[] own = new Project.Step[graph.tasks.size()];
        for (int point : graph.order) {
            Task task = graph.taskAt(point);
            Set<String> after = after(point);
            if (LinkGraph.isStart(point) && !task.summary) {
                own[point / 2] = step(task, after);
            }
            reached.put(point, LinkGraph.isStart(point) || task.summary ? after : Set.of(end(task, after)));
        }
        steps = Stream.concat(Arrays.stream(own).filter(Objects::nonNull), added.stream())
                .toList();
    }

    /** The activities: the tasks in the file's order, and then those that were added. */
    List<Project.Step> steps() {
        return steps;
    }

    int added() {
        return added.size();
    }

    /** The id of the activity that marks a task's finish: a milestone if links go into the finish, else the task. */
    String endOf(Task task) {
        return ends.getOrDefault(task, task.id);
    }

    /** Returns the id, with a number after it if it is taken already, and adds the result to {@code taken}. */
    static String unique(String id, Set<String> taken) {
        String free = id;
        for (int copy = 2; !taken.add(free); copy++) {
            free = id + "-" + copy;
        }
        return free;
    }

    private void connect(Task task) {
        Placement placement = dates.of(task);
        Map<Integer, Double> start = new LinkedHashMap<>();
        Map<Integer, Double> finish = new LinkedHashMap<>(Map.of(graph.start(task), placement.days));
        before.addAll(List.of(start, finish));
        for (Edge edge : graph.into(graph.start(task))) {
            if (!edge.dropped) {
                start.merge(edge.from, edge.days, Math::max);
            }
            if (holdsFinishToo(task, edge)) {
                finish.merge(edge.from, 0.0, Math::max);
            }
        }
        graph.into(graph.start(task) + 1).stream()
                .filter(edge -> !edge.dropped)
                .forEach(edge -> finish.merge(edge.from, edge.days, Math::max));
        Stream.of(placement.heldUntil, followsOwnProject(task) ? null : task.projectStart)
                .filter(Objects::nonNull)
                .map(date -> DayScale.rounded(scale.of(date)))
                .filter(days -> days > 0)
                .forEach(days -> start.merge(OPENING, days, Math::max));
    }

    /** Whether an edge is a lead no longer than the task, so that the task must not end before its predecessor. */
    private boolean holdsFinishToo(Task task, Edge edge) {
        boolean isLead = edge.days < 0 && !edge.throughFinish && !LinkGraph.isStart(edge.from);
        return isLead && !edge.dropped && !edge.shortened && !task.hasBegun() && edge.days + dates.of(task).days >= 0;
    }

    private boolean followsOwnProject(Task task) {
        return graph.into(graph.start(task)).stream().anyMatch(edge -> {
            Task other = graph.taskAt(edge.from);
            return edge.days >= 0 && !other.summary && !other.hasBegun() && other.project.equals(task.project);
        });
    }

    private Project.Step step(Task task, Set<String> after) {
        double days = dates.of(task).days;
        List<Double> estimate =
                task.estimate.stream().map(hours -> hours * days / task.hours).toList();
        return new Project.Step(
                task.id,
                task.name,
                List.copyOf(after),
                days,
                estimate,
                false,
                task.cost,
                task.expediteCost,
                task.needs);
    }

    /** The activities that must have finished for a point to be reached, but for its own task. */
    private Set<String> after(int point) {
        Task task = graph.taskAt(point);
        Map<Integer, Double> direct = new LinkedHashMap<>(before.get(point));
        if (!LinkGraph.isStart(point) && !task.summary) {
            direct.remove(point - 1);
        }
        Map<Integer, Double> all = withLeadsCountedForward(direct);
        Set<String> after = new LinkedHashSet<>();
        all.forEach((other, days) -> {
            double own = direct.getOrDefault(other, Double.NEGATIVE_INFINITY);
            if (other == OPENING && days > TINY) {
                after.add(untilDate(task, days));
            } else if (other != OPENING) {
                after.addAll(since(other, own, false));
                if (days > own + TINY) {
                    after.addAll(since(other, days, true));
                }
            }
        });
        return after;
    }

    private Map<Integer, Double> withLeadsCountedForward(Map<Integer, Double> direct) {
        Map<Integer, Double> earlier = new LinkedHashMap<>(direct);
        Deque<Integer> leads = new ArrayDeque<>(direct.keySet());
        while (!leads.isEmpty()) {
            int lead = leads.remove();
            double days = requireNonNull(earlier.get(lead));
            if (days >= -TINY || lead == OPENING) {
                continue;
            }
            // Work that has begun did so on a known date, whatever came before it.
            if (LinkGraph.isStart(lead) && graph.taskAt(lead).hasBegun() && !graph.taskAt(lead).summary) {
                continue;
            }
            before.get(lead).forEach((other, between) -> {
                if (days + between > earlier.getOrDefault(other, Double.NEGATIVE_INFINITY)) {
                    earlier.put(other, days + between);
                    leads.add(other);
                }
            });
        }
        return earlier;
    }

    /** What must have finished for so many days to have passed since a point; nothing if they are below zero. */
    private Set<String> since(int point, double days, boolean isLead) {
        if (days < -TINY) {
            return Set.of();
        }
        Task task = graph.taskAt(point);
        boolean anchored = LinkGraph.isStart(point) && !task.summary && !LinkGraph.isMilestone(task);
        if (days <= TINY && !anchored) {
            return requireNonNull(reached.get(point));
        }
        double length = days <= TINY ? 0 : Math.rint(days * 1e9) / 1e9;
        Sequencing.Anchor anchor =
                anchored ? new Sequencing.Anchor(task.id, isLead && length > 0 && length < dates.of(task).days) : null;
        return Set.of(waits.computeIfAbsent(Arrays.asList(point, length, anchor), key -> wait(point, length, anchor)));
    }

    private String wait(int point, double days, Sequencing.@Nullable Anchor anchor) {
        Task task = graph.taskAt(point);
        boolean fromStart = LinkGraph.isStart(point);
        String id = task.id + (fromStart ? ".start" : "") + (days > 0 ? "+" + YamlText.number(days, 3) + "d" : "");
        String pointName = fromStart ? "start" : "finish";
        String name = days == 0 ? "Start of " : "Wait after the " + pointName + " of ";
        return add(id, name + task.name, requireNonNull(reached.get(point)), days, anchor);
    }

    /** The tasks of a later project share the wait for its start. */
    private String untilDate(Task task, double days) {
        boolean shared = task.projectStart != null && Math.abs(scale.of(task.projectStart) - days) < DayScale.TINY;
        String date = "Wait until " + scale.date(days, false);
        String id = shared ? task.project + ".start" : task.id + EARLIEST;
        String name = date + " for " + (shared ? task.project : task.name);
        return waits.computeIfAbsent(
                List.of(shared ? task.project : task, days), key -> add(id, name, Set.of(), days, null));
    }

    private String end(Task task, Set<String> also) {
        if (!also.isEmpty()) {
            Set<String> after = new LinkedHashSet<>(List.of(task.id));
            after.addAll(also);
            ends.put(task, add(task.id + END, "End of " + task.name, after, 0, null));
        }
        return endOf(task);
    }

    private String add(String id, String name, Set<String> after, double days, Sequencing.@Nullable Anchor anchor) {
        String own = unique(id, ids);
        added.add(new Project.Step(
                own,
                name,
                List.copyOf(after),
                days,
                List.of(),
                days > 0 || anchor != null,
                0,
                Double.NaN,
                Map.of(),
                anchor));
        return own;
    }
}
