package dev.hasten.solver.ssp;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.ModelException;
import dev.hasten.solver.NamedModel;
import dev.hasten.solver.Network;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A stochastic shortest-path problem whose only cycles are self-loops (Bertazzi, Mogre and Trichakis, "Dynamic Project
 * Expediting: A Stochastic Shortest-Path Approach", section 4.5). Its network has a node for each state, the goal last,
 * and a link for each move.
 */
public final class SspModel extends NamedModel {
    public static final String KIND = "ssp";

    private final List<State> states;
    private final Network network;
    private final int start;

    /** A state other than the goal, with its usual action first. */
    public record State(String id, List<Action> actions) {}

    /** An action, with the weight of each next state. Those of no weight are dropped. */
    public record Action(String name, double cost, Map<String, Double> to) {
        public Action {
            to = new LinkedHashMap<>(to);
            to.values().removeIf(weight -> weight == 0);
            ModelException.require(
                    !to.isEmpty() && to.values().stream().allMatch(weight -> weight > 0),
                    "`" + name + "` leads nowhere. Give a state in `to` a weight above zero.");
            to = Collections.unmodifiableMap(to);
        }

        /** Whether it can lead out of a state. */
        public boolean leaves(String state) {
            return to.size() > 1 || !to.containsKey(state);
        }
    }

    /**
     * Checks and links the states.
     *
     * @throws ModelException if some state cannot be left, or moves form a cycle
     */
    public SspModel(String name, Timing timing, String start, String goal, List<State> states) {
        super(name, KIND, timing);
        this.states = List.copyOf(states);
        Map<String, List<String>> sources = new LinkedHashMap<>();
        Stream.concat(states.stream().map(State::id), Stream.of(goal))
                .forEach(id -> ModelException.require(
                        sources.put(id, new ArrayList<>()) == null, "Two states are named `" + id + "`. Rename one."));
        states.forEach(state -> addMoves(state, sources));
        try {
            network = new Network(List.copyOf(sources.keySet()), List.copyOf(sources.values()));
        } catch (ModelException e) {
            List<String> loop = new ArrayList<>(e.activities());
            Collections.reverse(loop);
            throw new ModelException(
                    "The moves form a loop (a cycle): `" + String.join("` to `", loop) + "` to `" + loop.get(0)
                            + "`. A state may only return to itself, so give each further round states of its own.",
                    loop);
        }
        this.start = network.indexOf(start);
        ModelException.require(this.start >= 0, "The start, `" + start + "`, is not a state. Add it.");
    }

    /** Checks a state's actions, and adds the state to the sources of each state that it can move to. */
    private static void addMoves(State state, Map<String, List<String>> sources) {
        if (state.actions().stream().noneMatch(action -> action.leaves(state.id()))) {
            throw new ModelException(
                    "`" + state.id() + "` is not the goal, and cannot be left. Give it an action that leads on.",
                    List.of(state.id()));
        }
        for (Action action : state.actions()) {
            boolean earnsForEver = action.cost() < 0 && !action.leaves(state.id());
            if (earnsForEver || !sources.keySet().containsAll(action.to().keySet())) {
                throw new ModelException(
                        "`" + action.name() + "` in `" + state.id()
                                + "` leads to an unknown state, or earns money for ever. Correct its `to`.",
                        List.of(state.id()));
            }
            action.to().keySet().stream()
                    .filter(next -> !next.equals(state.id()))
                    .forEach(next -> requireNonNull(sources.get(next)).add(state.id()));
        }
    }

    @Override
    public Network network() {
        return network;
    }

    public int start() {
        return start;
    }

    public int goal() {
        return states.size();
    }

    /** The actions of a state other than the goal. */
    public List<Action> actions(int state) {
        return states.get(state).actions();
    }

    /** Each state but the goal counts as a period, so the critical path is the most moves that lead anywhere. */
    @Override
    public double meanPeriods(int state) {
        return state == goal() ? 0 : 1;
    }

    @Override
    public Size size() {
        return new Size(network.size(), network.size(), 24.0 * network.size(), false);
    }

    /** The result is exact whatever the options. */
    @Override
    public SspPolicy solve(SolveOptions options) {
        return new SspPolicy(this);
    }

    @Override
    public void write(DataOutput out) throws IOException {
        writeHead(out);
        out.writeUTF(network.id(start));
        out.writeUTF(network.id(goal()));
        Binary.writeList(out, states, (state, same) -> {
            out.writeUTF(state.id());
            Binary.writeList(out, state.actions(), (action, to) -> {
                to.writeUTF(action.name());
                to.writeDouble(action.cost());
                Binary.writeMap(to, action.to());
            });
        });
    }

    /** Reads a model from a policy file, and solves it again. */
    public static SspPolicy readPolicy(DataInput in) throws IOException {
        return new SspPolicy(new SspModel(
                in.readUTF(), Timing.read(in), in.readUTF(), in.readUTF(), Binary.readList(in, SspModel::readState)));
    }

    private static State readState(DataInput in) throws IOException {
        return new State(in.readUTF(), Binary.readList(in, SspModel::readAction));
    }

    private static Action readAction(DataInput in) throws IOException {
        return new Action(in.readUTF(), in.readDouble(), Binary.readMap(in));
    }
}
