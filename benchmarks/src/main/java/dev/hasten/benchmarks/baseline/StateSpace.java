package dev.hasten.benchmarks.baseline;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Every state of a model, each after all that it can lead to, with its transitions. A state is a number with a digit
 * for each activity, found again through an open-addressing hash table. Due dates are not covered, as in the paper.
 */
public final class StateSpace {
    final ExpediteModel model;

    /** By activity, position and effort: the positions that can follow, and their chances. */
    final int[][][][] targets;

    final double[][][][] chances;
    final long[] digit;

    private final long[] keys;
    private final int[] slots;

    /** Lists the states. */
    public StateSpace(ExpediteModel model) {
        this.model = model;
        int size = model.activities().size();
        targets = new int[size][][][];
        chances = new double[size][][][];
        digit = new long[size];
        long next = 1;
        for (int i = size - 1; i >= 0; i--) {
            int activity = model.network().order()[i];
            digit[activity] = next;
            next = Math.multiplyExact(next, model.activity(activity).length() + 1L);
            tabulate(activity);
        }
        LongStream.Builder found = LongStream.builder();
        list(0, 0, new boolean[size], found);
        keys = found.build().toArray();
        slots = new int[Integer.highestOneBit(keys.length) * 4];
        Arrays.fill(slots, -1);
        for (int state = 0; state < keys.length; state++) {
            slots[slot(keys[state])] = state;
        }
    }

    /** By falling number, which puts the finished order first. */
    private void list(int place, long key, boolean[] finished, LongStream.Builder found) {
        if (place == finished.length) {
            found.add(key);
            return;
        }
        int activity = model.network().order()[place];
        int length = model.activity(activity).length();
        boolean ready = true;
        for (int before : model.network().predecessors(activity)) {
            ready &= finished[before];
        }
        for (int done = ready ? length : 0; done >= 0; done--) {
            finished[activity] = ready && done == length;
            list(place + 1, key + done * digit[activity], finished, found);
        }
    }

    private void tabulate(int number) {
        Activity activity = model.activity(number);
        targets[number] = new int[activity.length()][activity.efforts().size()][];
        chances[number] = new double[activity.length()][activity.efforts().size()][];
        for (int done = 0; done < activity.length(); done++) {
            for (int effort = 0; effort < activity.efforts().size(); effort++) {
                Map<Integer, Double> next =
                        outcomes(activity, done, activity.efforts().get(effort).progress(done));
                targets[number][done][effort] =
                        next.keySet().stream().mapToInt(to -> to).toArray();
                chances[number][done][effort] =
                        next.values().stream().mapToDouble(chance -> chance).toArray();
            }
        }
    }

    private static Map<Integer, Double> outcomes(Activity activity, int done, Distribution progress) {
        Map<Integer, Double> next = new TreeMap<>();
        Distribution duration = activity.duration();
        for (int i = 0; i < progress.size(); i++) {
            int to = (int) Math.min(activity.length(), done + progress.value(i));
            double goesOn = duration == null ? 1 : duration.chanceAbove(to) / duration.chanceAbove(done);
            next.merge(to, progress.chance(i) * goesOn, Double::sum);
            next.merge(activity.length(), progress.chance(i) * (1 - goesOn), Double::sum);
        }
        next.values().removeIf(chance -> chance == 0);
        return next;
    }

    /** The number of states. State 0 is the finished order, and the last is the start. */
    public int size() {
        return keys.length;
    }

    long key(int state) {
        return keys[state];
    }

    int stateOf(long key) {
        return slots[slot(key)];
    }

    private int slot(long key) {
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 33) & (slots.length - 1);
        while (slots[slot] >= 0 && keys[slots[slot]] != key) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
