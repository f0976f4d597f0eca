package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Network;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.StartRule;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Links that a project does not have, added to make it narrow enough for one exact table.
 *
 * <p>A good policy puts off much of the work, above all on a thin margin. So many pairs of activities that could run
 * side by side hardly ever do. Linking such a pair costs little, and removes many states.
 *
 * @param before by activity, the further activities that it waits for
 */
record AddedLinks(List<BitSet> before) {
    /** Finding links takes time in proportion to the square of the activities, and larger projects are too wide. */
    private static final int MOST_ACTIVITIES = 200;

    /** A pair is not linked if it overlaps, on average, for more than this share of a mean activity's duration. */
    private static final double MOST_OVERLAP = 0.25;

    /** The search for the fewest links stops once it knows their number to within this share of the candidates. */
    private static final double SEARCH_PRECISION = 0.005;

    private record Link(int earlier, int later) {}

    /**
     * The fewest links that leave at most so many states, taken from the pairs that overlap least under a rule. Empty
     * if the project would need links that cost too much.
     */
    static Optional<AddedLinks> within(NpvModel model, StartRule rule, double states, SolveOptions options) {
        if (model.network().size() > MOST_ACTIVITIES) {
            return Optional.empty();
        }
        List<Link> candidates = candidates(model, new Overlaps(model, rule));
        int tooFew = 0;
        int enough = candidates.size();
        if (!of(model, candidates).fit(model, states)) {
            return Optional.empty();
        }
        while (enough - tooFew > Math.max(1, SEARCH_PRECISION * candidates.size()) && !options.isTimeUp()) {
            int middle = (tooFew + enough) / 2;
            if (of(model, candidates.subList(0, middle)).fit(model, states)) {
                enough = middle;
            } else {
                tooFew = middle;
            }
        }
        return Optional.of(of(model, candidates.subList(0, enough)));
    }

    /** The links that may be added, the most harmless first. All lead forward in time, so they form no loop. */
    private static List<Link> candidates(NpvModel model, Overlaps overlaps) {
        int size = model.network().size();
        double mostOverlap = MOST_OVERLAP
                * IntStream.range(0, size).mapToDouble(model::meanPeriods).sum()
                / size;
        List<Link> links = new ArrayList<>();
        for (int later = 0; later < size; later++) {
            for (int earlier = 0; earlier < size && canBePutOff(model, later); earlier++) {
                if (overlaps.distance(earlier, later) > 0 && overlaps.periods(earlier, later) <= mostOverlap) {
                    links.add(new Link(earlier, later));
                }
            }
        }
        links.sort(Comparator.<Link>comparingDouble(link -> overlaps.periods(link.earlier, link.later))
                .thenComparingDouble(link -> -overlaps.distance(link.earlier, link.later)));
        return links;
    }

    /** Waits and milestones start by themselves, and an activity from whose start a wait counts starts at once. */
    private static boolean canBePutOff(NpvModel model, int activity) {
        return !model.activity(activity).isAutomatic() && model.anchors().waitsOn(activity).length == 0;
    }

    /** Some links, without those that follow from the others and from the project's own. */
    private static AddedLinks of(NpvModel model, List<Link> links) {
        int size = model.network().size();
        List<BitSet> before = Stream.generate(BitSet::new).limit(size).toList();
        links.forEach(link -> before.get(link.later).set(link.earlier));
        Network linked = new AddedLinks(before).addTo(model).network();
        BitSet[] ancestors = new BitSet[size];
        for (int activity : linked.order()) {
            BitSet all = new BitSet();
            Arrays.stream(linked.predecessors(activity)).forEach(earlier -> all.or(ancestors[earlier]));
            before.get(activity).andNot(all);
            Arrays.stream(linked.predecessors(activity)).forEach(all::set);
            ancestors[activity] = all;
        }
        return new AddedLinks(before);
    }

    private boolean fit(NpvModel model, double states) {
        Size size = addTo(model).size();
        return !size.lowerBound() && size.states() <= states;
    }

    /** The model with these links beside its own. */
    NpvModel addTo(NpvModel model) {
        List<NpvModel.Activity> tasks = new ArrayList<>();
        for (BitSet added : before) {
            NpvModel.Activity task = model.activity(tasks.size());
            List<String> after = Stream.concat(
                            task.after().stream(), added.stream().mapToObj(model.network()::id))
                    .toList();
            tasks.add(new NpvModel.Activity(
                    task.id(), task.name(), after, task.mean(), task.cash(), task.cashRate(), task.isWait()));
        }
        return new NpvModel(model.name(), model.timing(), model.terms(), tasks);
    }

    void write(DataOutput out) throws IOException {
        Binary.writeList(out, before, (added, to) -> Binary.writeBits(to, added));
    }

    static AddedLinks read(DataInput in) throws IOException {
        return new AddedLinks(Binary.readList(in, Binary::readBits));
    }
}
