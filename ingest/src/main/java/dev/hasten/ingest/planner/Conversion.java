package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Activity;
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
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns a schedule's links into finish-to-start ones, without splitting a task, so that events can name every task as
 * the planner does.
 *
 * <p>Each task has a start and a finish, and each link says that one such point comes some days after another. A task's
 * start is as early as the points before it allow. A lag becomes a wait. A lead is counted forward instead, from the
 * nearest earlier points that lie far enough back. A link into a finish becomes a milestone. With every task as early
 * as it can be, this keeps the critical path.
 */
final class Conversion {
    private static final double TINY = 1e-9;

    private final Schedule schedule;
    private final List<Task> tasks;
    private final Map<String, Integer> numbers = new HashMap<>();

    /**
     * For each point, the points before it with the days between. A task's start is 2 × its number; its finish is next.
     */
    private final List<Map<Integer, Double>> before = new ArrayList<>();

    private final List<Project.Step> steps = new ArrayList<>();
    private final Map<Integer, Set<String>> reached = new HashMap<>();
    private final Map<List<?>, String> waits = new HashMap<>();
    private final Set<String> ids = new HashSet<>();
    private int exact;
    private int converted;

    Conversion(Schedule schedule) {
        this.schedule = schedule;
        tasks = schedule.tasks.values().stream()
                .filter(task -> task.leftOut == null)
                .toList();
        for (Task task : tasks) {
            numbers.put(task.key, numbers.size());
            before.addAll(List.of(new LinkedHashMap<>(), new LinkedHashMap<>()));
        }
        tasks.stream().filter(task -> !task.summary).forEach(this::name);
    }

    private void name(Task task) {
        String own = unique(task.id);
        if (!own.equals(task.id)) {
            schedule.notes.add(
                    "Two tasks have the id " + task.id + ", so the later one, " + task.name + ", is " + own + ".");
        }
        task.id = own;
    }

    private String unique(String id) {
        String free = id;
        for (int copy = 2; !ids.add(free); copy++) {
            free = id + "-" + copy;
        }
        return free;
    }

    /** The activities: the tasks in the file's order, and then those that were added. */
    List<Project.Step> steps() {
        for (int number = 0; number < tasks.size(); number++) {
            require(2 * number, 2 * number + 1, tasks.get(number).summary ? 0 : tasks.get(number).days);
            Integer parent = numbers.get(tasks.get(number).parent);
            if (parent != null) {
                require(2 * parent, 2 * number, 0);
                require(2 * number + 1, 2 * parent + 1, 0);
            }
        }
        schedule.links.forEach(this::add);
        Project.Step[] own = new Project.Step[tasks.size()];
        for (int point : order()) {
            Task task = tasks.get(point / 2);
            Set<String> after = after(point);
            if (point % 2 == 0 && !task.summary) {
                own[point / 2] = new Project.Step(
                        task.id,
                        task.name,
                        List.copyOf(after),
                        task.days,
                        task.estimate,
                        false,
                        task.cost,
                        task.expediteCost,
                        task.needs);
            }
            reached.put(point, point % 2 == 0 || task.summary ? after : Set.of(end(task, after)));
        }
        return Stream.concat(Arrays.stream(own).filter(Objects::nonNull), steps.stream())
                .toList();
    }

    Project.Counts counts() {
        int leaves = (int)
                schedule.tasks.values().stream().filter(task -> !task.summary).count();
        int links = schedule.links.size() + schedule.unreadLinks;
        return new Project.Counts(
                leaves,
                schedule.tasks.size() - leaves,
                links,
                leaves - (int) tasks.stream().filter(task -> !task.summary).count(),
                exact,
                converted,
                links - exact - converted,
                steps.size());
    }

    private void require(int from, int to, double days) {
        before.get(to).merge(from, days, Math::max);
    }

    private void add(Link link) {
        Integer from = numbers.get(link.from());
        Integer to = numbers.get(link.to());
        String title = "The link " + idOf(link.from()) + " → " + idOf(link.to());
        if (from == null || to == null) {
            schedule.notes.add(title + " is left out, since " + idOf(from == null ? link.from() : link.to())
                    + " is not in the model.");
            return;
        }
        if (from.equals(to)) {
            throw loop(List.of(tasks.get(from)));
        }
        double lag = switch (link.unit()) {
            case WORKING_DAYS -> link.lag();
            case ELAPSED_DAYS -> schedule.working(link.lag());
            case PERCENT -> link.lag() / 100 * tasks.get(from).days;
        };
        if (!(Math.abs(lag) <= Activity.MAX_LENGTH)) {
            throw new BadFileException(
                    tasks.get(to).place, title + " has a lag over the limit of 1,000,000 days. Correct it.");
        }
        boolean fromFinish = link.type().charAt(0) == 'F';
        boolean toFinish = link.type().charAt(1) == 'F';
        require(2 * from + (fromFinish ? 1 : 0), 2 * to + (toFinish ? 1 : 0), lag);
        boolean guarded = fromFinish && !toFinish && lag < 0 && lag + tasks.get(to).days >= 0 && !tasks.get(to).summary;
        if (guarded) {
            require(2 * from + 1, 2 * to + 1, 0);
        }
        boolean onSummary = tasks.get(from).summary || tasks.get(to).summary;
        if (fromFinish && !toFinish && lag == 0) {
            exact++;
            schedule.notes.addAll(
                    onSummary ? List.of(title + " has a summary task, so it applies to the tasks inside.") : List.of());
            return;
        }
        converted++;
        schedule.notes.add(title + " (" + link.type()
                + (lag == 0 ? "" : (lag > 0 ? "+" : "") + YamlText.number(lag, 4) + "d") + ")"
                + describe(link, lag, guarded) + (onSummary ? "; it applies to the tasks inside the summary." : "."));
    }

    private String describe(Link link, double lag, boolean guarded) {
        StringJoiner how = new StringJoiner("; ", ": ", "");
        if (link.unit() == Link.Unit.ELAPSED_DAYS) {
            how.add("its lag of " + YamlText.number(link.lag(), 4)
                    + " elapsed days is taken as the working days in them on average");
        }
        if (lag != 0) {
            how.add(
                    lag > 0
                            ? "the lag is a wait"
                            : "the negative lag (a lead) is counted forward from before " + idOf(link.from())
                                    + ", at planned durations");
        }
        if (link.type().charAt(0) == 'S') {
            how.add("start-to-" + (link.type().charAt(1) == 'S' ? "start" : "finish") + " counts from when "
                    + idOf(link.from()) + " can start");
        }
        if (link.type().charAt(1) == 'F' || guarded) {
            how.add(idOf(link.to()) + " may be worked early, and its successors wait for both");
        }
        return how.toString();
    }

    private String idOf(String key) {
        Task task = schedule.tasks.get(key);
        return task == null ? "task " + key : task.id;
    }

    private int[] order() {
        List<String> points =
                IntStream.range(0, before.size()).mapToObj(String::valueOf).toList();
        try {
            return new Network(
                            points,
                            before.stream()
                                    .map(earlier -> earlier.keySet().stream()
                                            .map(String::valueOf)
                                            .toList())
                                    .toList())
                    .order();
        } catch (ModelException e) {
            throw loop(e.activities().stream()
                    .map(point -> tasks.get(Integer.parseInt(point) / 2))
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

    /** The activities that must have finished for a point to be reached, but for its own task. */
    private Set<String> after(int point) {
        Map<Integer, Double> earlier = new LinkedHashMap<>(before.get(point));
        if (point % 2 == 1 && !tasks.get(point / 2).summary) {
            earlier.remove(point - 1);
        }
        Deque<Integer> leads = earlier.keySet().stream()
                .filter(other -> requireNonNull(earlier.get(other)) < -TINY)
                .collect(Collectors.toCollection(ArrayDeque::new));
        while (!leads.isEmpty()) {
            int lead = leads.remove();
            double days = requireNonNull(earlier.get(lead));
            before.get(lead).forEach((other, between) -> {
                if (days < -TINY && days + between > earlier.getOrDefault(other, Double.NEGATIVE_INFINITY)) {
                    earlier.put(other, days + between);
                    leads.add(other);
                }
            });
        }
        Set<String> after = new LinkedHashSet<>();
        earlier.forEach((other, days) -> after.addAll(
                days > TINY
                        ? Set.of(wait(other, days))
                        : days < -TINY ? Set.of() : requireNonNull(reached.get(other))));
        return after;
    }

    private String wait(int point, double days) {
        return waits.computeIfAbsent(List.of(point, days), key -> {
            Task task = tasks.get(point / 2);
            String id = unique(task.id + (point % 2 == 0 ? ".start+" : "+") + YamlText.number(days, 3) + "d");
            return added(
                    id,
                    "Wait after the " + (point % 2 == 0 ? "start" : "finish") + " of " + task.name,
                    requireNonNull(reached.get(point)),
                    days);
        });
    }

    private String end(Task task, Set<String> also) {
        Set<String> after = new LinkedHashSet<>(List.of(task.id));
        after.addAll(also);
        return also.isEmpty() ? task.id : added(unique(task.id + ".end"), "End of " + task.name, after, 0);
    }

    private String added(String id, String name, Set<String> after, double days) {
        steps.add(new Project.Step(id, name, List.copyOf(after), days, List.of(), days > 0, 0, Double.NaN, Map.of()));
        return id;
    }
}
