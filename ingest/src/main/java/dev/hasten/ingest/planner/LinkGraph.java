package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Activity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The starts and finishes of a schedule's tasks as points, with the edges that links and summaries put between them.
 */
final class LinkGraph {
    /** Task n has its start at point 2n, and its finish at the next. */
    final List<Task> tasks;

    /** The links whose two tasks are both in the model. */
    final List<Link> links = new ArrayList<>();

    /** All points, each later than those that it waits for. */
    final int[] order;

    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<List<Edge>> into = new ArrayList<>();
    /** For each summary, by its key, the task inside it that the file starts first. */
    private final Map<String, Task> firstInside = new HashMap<>();

    LinkGraph(Schedule schedule) {
        tasks = schedule.tasks.values().stream()
                .filter(task -> task.leftOut == null)
                .toList();
        for (Task task : tasks) {
            numbers.put(task.key, numbers.size());
            into.addAll(List.of(new ArrayList<>(), new ArrayList<>()));
        }
        for (Task task : tasks) {
            Integer parent = numbers.get(task.parent);
            if (parent != null) {
                into(start(task)).add(new Edge(2 * parent, null, false));
                into(2 * parent + 1).add(new Edge(start(task) + 1, null, false));
            }
        }
        // Sorting refuses a task that lies inside itself, before anything walks up the outline.
        sorted();
        schedule.work()
                .filter(task -> task.statedStart != null)
                .sorted(Comparator.comparing(task -> requireNonNull(task.statedStart)))
                .forEach(this::offerAsFirst);
        schedule.links.forEach(link -> add(link, schedule));
        order = sortedWithStartsHeld(schedule);
    }

    private void offerAsFirst(Task task) {
        for (Task inner = task; numbers.containsKey(inner.parent); inner = task(inner.parent)) {
            firstInside.putIfAbsent(inner.parent, task);
        }
    }

    private void add(Link link, Schedule schedule) {
        if (!numbers.containsKey(link.from()) || !numbers.containsKey(link.to())) {
            String absent = numbers.containsKey(link.from()) ? link.to() : link.from();
            schedule.notes.add("The link " + schedule.title(link) + " is left out, since " + schedule.idOf(absent)
                    + " is not in the model.");
            if (numbers.containsKey(link.to())) {
                task(link.to()).placedBecause = "they follow tasks that are not in the model";
            }
            return;
        }
        Task to = task(link.to());
        if (link.from().equals(link.to())) {
            throw loop(List.of(to));
        }
        if (!(Math.abs(link.hours())
                <= Activity.MAX_LENGTH * schedule.orUsual(link.calendar()).usualHours())) {
            throw new BadFileException(
                    to.place,
                    "The link " + schedule.title(link) + " has a lag over the limit of 1,000,000 days. Correct it.");
        }
        links.add(link);
        // A summary starts when its first task does, and a milestone's start is its finish.
        Task from = link.isFromStart() ? firstInside.getOrDefault(link.from(), task(link.from())) : task(link.from());
        int source = start(from) + (link.isFromStart() && !isMilestone(from) ? 0 : 1);
        boolean toFinish = link.isToFinish() && !isMilestone(to);
        into(start(to) + (toFinish ? 1 : 0)).add(new Edge(source, link, false));
        if (toFinish && !to.summary) {
            into(start(to)).add(new Edge(source, link, true));
        }
    }

    /**
     * Sorts the points. A link into a finish also holds its task's start back, which may close a loop that the file
     * itself does not have. No such link then holds a start back.
     */
    private int[] sortedWithStartsHeld(Schedule schedule) {
        try {
            return sorted();
        } catch (BadFileException e) {
            into.forEach(edges -> edges.removeIf(edge -> edge.throughFinish));
            int[] sorted = sorted();
            schedule.notes.add(
                    "Some tasks wait for each other's starts and finishes, so links into a finish hold no start back.");
            return sorted;
        }
    }

    private int[] sorted() {
        List<String> points =
                IntStream.range(0, into.size()).mapToObj(String::valueOf).toList();
        List<List<String>> after = IntStream.range(0, into.size())
                .mapToObj(point -> IntStream.concat(
                                into(point).stream().mapToInt(edge -> edge.from),
                                isStart(point) ? IntStream.empty() : IntStream.of(point - 1))
                        .mapToObj(points::get)
                        .toList())
                .toList();
        try {
            return new Network(points, after).order();
        } catch (ModelException e) {
            throw loop(e.activities().stream()
                    .map(point -> taskAt(Integer.parseInt(point)))
                    .distinct()
                    .toList());
        }
    }

    private static BadFileException loop(List<Task> loop) {
        String listed = Stream.concat(loop.stream(), Stream.of(loop.get(0)))
                .map(task -> Spelling.quote(task.id) + (task.summary ? " (a summary)" : ""))
                .collect(Collectors.joining(" after "));
        return new BadFileException(
                loop.get(0).place, "The links form a loop (a cycle): " + listed + ". Remove one of these links.");
    }

    static boolean isMilestone(Task task) {
        return !task.summary && task.modelHours() == 0;
    }

    static boolean isStart(int point) {
        return point % 2 == 0;
    }

    int start(Task task) {
        return 2 * requireNonNull(numbers.get(task.key));
    }

    Task task(String key) {
        return tasks.get(requireNonNull(numbers.get(key)));
    }

    Task taskAt(int point) {
        return tasks.get(point / 2);
    }

    /** The edges into a point, but for that from a task's own start to its finish. */
    List<Edge> into(int point) {
        return into.get(point);
    }
}
