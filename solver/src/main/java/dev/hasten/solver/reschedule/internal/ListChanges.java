package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The lists that are worth trying in place of the one that a tree was grown from. */
final class ListChanges {
    /** How many of the activities that come next for a resource each one may give way to. */
    private static final int RIVALS = 3;

    private final RescheduleModel model;
    private final StartTree tree;
    private final WorkGraph.State state;
    private final StartList list;

    ListChanges(RescheduleModel model, StartTree tree) {
        this.model = model;
        this.tree = tree;
        state = tree.state;
        list = tree.list;
    }

    /** The activities that someone must start, the soonest first. */
    int[] soonest() {
        return Arrays.stream(state.waiting)
                .filter(activity -> !model.activity(activity).isAutomatic())
                .boxed()
                .sorted(Comparator.comparingDouble(this::usualTurn))
                .mapToInt(activity -> activity)
                .toArray();
    }

    /** Changes to all activities at once. */
    List<StartList> ofAll() {
        return List.of(
                released(activity -> state.period),
                released(activity -> list.release(activity) - 1),
                released(activity -> tree.usualStarts[activity]),
                released(activity -> tree.usualStarts[activity] + 1));
    }

    /** Changes to one activity: an earlier or a later start, alone or with all that follow it, or a rival first. */
    List<StartList> of(int activity) {
        int usual = tree.usualStarts[activity];
        int release = list.release(activity);
        BitSet chain = withFollowers(activity);
        List<StartList> lists = new ArrayList<>();
        for (int other : new int[] {state.period, usual - 1, usual, usual + 1, usual + 2, release + 1}) {
            lists.add(released(any -> any == activity ? other : list.release(any)));
        }
        lists.add(released(any -> chain.get(any) ? state.period : list.release(any)));
        lists.add(released(any -> chain.get(any) ? list.release(any) - 1 : list.release(any)));
        lists.add(released(any -> chain.get(any) ? tree.usualStarts[any] + 1 : list.release(any)));
        Arrays.stream(soonest())
                .filter(rival -> usualTurn(rival) > usualTurn(activity) && !chain.get(rival))
                .filter(rival -> compete(activity, rival))
                .limit(RIVALS)
                .forEach(rival -> lists.addAll(givingWay(activity, rival)));
        return lists;
    }

    private List<StartList> givingWay(int activity, int rival) {
        BitSet chain = withFollowers(activity);
        BitSet rivalChain = withFollowers(rival);
        IntToDoubleFunction places = any -> any == rival ? list.place(activity) - 0.5 : list.place(any);
        IntToDoubleFunction behindRival = any -> chain.get(any) && usualTurn(any) < usualTurn(rival)
                ? usualTurn(rival) + 1e-3 * usualTurn(any) / (1 + usualTurn(rival))
                : usualTurn(any);
        int[] schedule = new Sequences(model, Sequences.means(model, state.work)).from(state.work, behindRival);
        IntUnaryOperator scheduled = any -> state.period + schedule[any];
        IntToDoubleFunction turns = any -> schedule[any] + 1e-3 * list.place(any);
        return List.of(
                StartList.of(state, places, list::release),
                StartList.of(state, places, any -> rivalChain.get(any) ? state.period : list.release(any)),
                StartList.of(state, turns, scheduled),
                StartList.of(state, turns, any -> any == activity ? scheduled.applyAsInt(any) : state.period));
    }

    private StartList released(IntUnaryOperator release) {
        return StartList.of(state, list::place, release);
    }

    /** The period in which an activity usually starts, with its place in the list to break ties. */
    private double usualTurn(int activity) {
        return tree.usualStarts[activity] + list.place(activity) / (1.0 + state.waiting.length);
    }

    private BitSet withFollowers(int activity) {
        BitSet chain = new BitSet();
        for (int other : model.network().order()) {
            if (other == activity
                    || Arrays.stream(model.network().predecessors(other)).anyMatch(chain::get)) {
                chain.set(other);
            }
        }
        return chain;
    }

    private boolean compete(int activity, int other) {
        int[] needs = model.needs(activity);
        return IntStream.range(0, needs.length)
                .anyMatch(resource -> needs[resource] > 0 && model.needs(other)[resource] > 0);
    }
}
