package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.JointDurations;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The states of a project's work, listed only as they are asked for. A state says what has finished, what runs and for
 * how long. It holds no bookings. Periods count from the situation that the graph begins with.
 */
final class WorkGraph {
    /** Each running activity may end or go on, so more than these could have thousands of outcomes in one period. */
    private static final int MOST_UNCERTAIN = 10;

    /** About what an outcome takes in memory, with its state and the trees that hold it. */
    private static final int BYTES_FOR_AN_OUTCOME = 1000;

    private static final int ROOM_TO_SEARCH = 8;

    private final RescheduleModel model;
    private final long mostOutcomes;
    private final List<Map<Situation, State>> periods = new ArrayList<>();
    private long listedOutcomes;

    /** The work at the beginning of a period. */
    static final class State {
        final int period;
        final Situation work;
        final boolean isOver;

        /** The activities that have not started, and those of them whose links allow a start now. */
        final int[] waiting;

        final BitSet ready = new BitSet();

        /** The units of each resource that running work leaves. */
        final int[] freeUnits;

        private final Map<BitSet, Outcomes> outcomes = new HashMap<>();

        private State(RescheduleModel model, int period, Situation work) {
            this.period = period;
            this.work = work;
            isOver = work.isOver();
            waiting = work.waiting().toArray();
            for (int activity : waiting) {
                ready.set(activity, work.isReady(model, activity));
            }
            freeUnits = model.free(work);
        }
    }

    /** The states that may follow one in which some activities were started, the likeliest first. */
    static final class Outcomes {
        final BitSet starts;
        final State[] states;
        final double[] chances;

        private Outcomes(BitSet starts, Map<State, Double> chances) {
            this.starts = starts;
            List<Map.Entry<State, Double>> sorted = new ArrayList<>(chances.entrySet());
            sorted.sort(Map.Entry.<State, Double>comparingByValue().reversed());
            states = sorted.stream().map(Map.Entry::getKey).toArray(State[]::new);
            this.chances = sorted.stream().mapToDouble(Map.Entry::getValue).toArray();
        }
    }

    /** Says that a project has too many ways to unfold for them to be listed. */
    static final class TooLarge extends RuntimeException {
        TooLarge() {
            super(null, null, false, false);
        }
    }

    /** A graph that may take about so many bytes. */
    WorkGraph(RescheduleModel model, long bytes) {
        mostOutcomes = bytes / BYTES_FOR_AN_OUTCOME;
        this.model = model;
    }

    /** The one state for some work in a period. The situation must have no bookings. */
    State state(int period, Situation work) {
        while (periods.size() <= period) {
            periods.add(new HashMap<>());
        }
        return periods.get(period).computeIfAbsent(work, added -> new State(model, period, work));
    }

    /** What may follow if these activities are started. */
    Outcomes after(State state, BitSet starts) {
        return state.outcomes.computeIfAbsent(starts, added -> list(state, starts));
    }

    /** How many outcomes have been listed so far, as a measure of the time spent. */
    long listedOutcomes() {
        return listedOutcomes;
    }

    /** Other trees reach other states, so a search needs several times the room of the first tree. */
    void requireRoomToSearch() {
        if (listedOutcomes > mostOutcomes / ROOM_TO_SEARCH) {
            throw new TooLarge();
        }
    }

    private Outcomes list(State state, BitSet starts) {
        BitSet running = (BitSet) starts.clone();
        state.work.running().forEach(running::set);
        long uncertain = running.stream()
                .filter(activity -> model.activity(activity).duration().size() > 1)
                .count();
        if (uncertain > MOST_UNCERTAIN || listedOutcomes >= mostOutcomes) {
            throw new TooLarge();
        }
        Map<State, Double> chances = new LinkedHashMap<>();
        for (JointDurations.Outcome outcome : model.durations().outcomes(state.work, starts)) {
            State next = state(state.period + 1, state.work.after(model, starts, outcome));
            chances.merge(next, outcome.chance(), Double::sum);
            listedOutcomes++;
        }
        return new Outcomes(starts, chances);
    }
}
