package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds the groups of activities that may have no bearing on the rest of a project: they wait for none of it but what
 * is under way, share no scarce resource and no open scenario with it, and can end before it needs them.
 */
final class SideWork {
    private final RescheduleModel model;
    private final Situation situation;
    private final int[] unfinished;
    private final int[] earliestStart;
    private final int[] earliestEnd;

    /** If all take their longest, and nothing waits but for its links. */
    private final int[] latestEnd;

    /** For each activity, another of its group; for one of them, itself. */
    private final int[] joined;

    /** The activities that are under way, or about to be, and can hold up another. */
    private final BitSet leading = new BitSet();

    /**
     * Some activities.
     *
     * @param awaited those of the main work that they wait for, which run or are taken to start now
     * @param deadline the periods within which they must end so as to hold nothing up
     */
    record Group(BitSet activities, BitSet awaited, int deadline) {}

    SideWork(RescheduleModel model, Situation situation) {
        this.model = model;
        this.situation = situation;
        int size = model.network().size();
        unfinished = Arrays.stream(model.network().order())
                .filter(activity -> !situation.isFinished(activity))
                .toArray();
        earliestStart = new int[size];
        earliestEnd = new int[size];
        latestEnd = new int[size];
        joined = IntStream.range(0, size).toArray();
        Arrays.stream(unfinished).forEach(this::place);
        joinRivals();
        Set<String> joint = situation.scenarios().cardinality() > 1
                ? model.durations().scenarios().get(0).durations().keySet()
                : Set.of();
        joinAll(Arrays.stream(unfinished)
                .filter(activity -> joint.contains(model.network().id(activity)))
                .toArray());
    }

    /** Times an activity, and joins it to those before it that can hold it up. */
    private void place(int activity) {
        int[] before = waitsFor(activity);
        int binding = -1;
        int latestStart = 0;
        for (int other : before) {
            binding = binding < 0 || earliestEnd[other] > earliestEnd[binding] ? other : binding;
            earliestStart[activity] = earliestEnd[binding];
            latestStart = Math.max(latestStart, latestEnd[other]);
        }
        for (int other : before) {
            boolean holdsUp = other == binding || latestEnd[other] > earliestStart[activity];
            if (holdsUp && isUnderWay(other)) {
                leading.set(other);
            } else if (holdsUp) {
                joined[group(other)] = group(activity);
            }
        }
        Distribution periods = model.activity(activity).duration();
        int age = Math.max(0, situation.age(activity));
        int least = periods.max() == 0 ? 0 : 1;
        earliestEnd[activity] = earliestStart[activity] + Math.max(least, (int) periods.value(0) - age);
        latestEnd[activity] = latestStart + Math.max(least, (int) periods.max() - age);
    }

    private boolean isUnderWay(int activity) {
        return situation.age(activity) >= 0
                || (situation.isReady(model, activity) && (!situation.isBooked() || situation.booked(activity) <= 0));
    }

    private int[] waitsFor(int activity) {
        return Arrays.stream(model.network().predecessors(activity))
                .filter(before -> situation.isWaiting(activity) && !situation.isFinished(before))
                .toArray();
    }

    private void joinRivals() {
        int[] units = model.terms().resources().values().stream()
                .mapToInt(count -> count)
                .toArray();
        for (int resource = 0; resource < units.length; resource++) {
            int own = resource;
            int[] users = Arrays.stream(unfinished)
                    .filter(activity -> model.needs(activity)[own] > 0)
                    .toArray();
            if (Arrays.stream(users)
                            .mapToLong(activity -> model.needs(activity)[own])
                            .sum()
                    > units[resource]) {
                joinAll(users);
            }
        }
    }

    private void joinAll(int[] activities) {
        for (int activity : activities) {
            joined[group(activity)] = group(activities[0]);
        }
    }

    private int group(int activity) {
        int first = activity;
        while (joined[first] != first) {
            joined[first] = joined[joined[first]];
            first = joined[first];
        }
        return first;
    }

    /** The groups that hold up no other, without the one whose earliest end is the latest. */
    List<Group> groups() {
        int last = unfinished[0];
        Map<Integer, BitSet> groups = new TreeMap<>();
        for (int activity : unfinished) {
            last = earliestEnd[activity] >= earliestEnd[last] ? activity : last;
            groups.computeIfAbsent(group(activity), first -> new BitSet()).set(activity);
        }
        groups.remove(group(last));
        leading.stream().map(this::group).forEach(groups::remove);
        Map<Integer, BitSet> awaited = new HashMap<>();
        int[] deadlines = new int[joined.length];
        Arrays.fill(deadlines, Math.max(situation.left(), earliestEnd[last]));
        for (int activity : unfinished) {
            for (int before : waitsFor(activity)) {
                if (leading.get(before)) {
                    awaited.computeIfAbsent(group(activity), first -> new BitSet())
                            .set(before);
                } else if (group(before) != group(activity)) {
                    groups.remove(group(activity));
                    deadlines[group(before)] = Math.min(deadlines[group(before)], earliestStart[activity]);
                }
            }
        }
        return groups.entrySet().stream()
                .map(group -> new Group(
                        group.getValue(),
                        awaited.getOrDefault(group.getKey(), new BitSet()),
                        deadlines[group.getKey()]))
                .toList();
    }
}
