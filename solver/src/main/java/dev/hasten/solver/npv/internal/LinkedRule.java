package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Network;
import dev.hasten.solver.npv.NpvModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Follows the exact policy of the whole project with some {@link AddedLinks}.
 *
 * <p>People may work against an added link. An activity that finishes ahead of its turn counts as unfinished until its
 * turn comes, so the table has an answer for every state.
 */
final class LinkedRule implements TableRule {
    final AddedLinks links;
    private final NpvModel model;
    private final Network linkedNetwork;
    private final PartsRule optimum;

    LinkedRule(NpvModel model, AddedLinks links) {
        this.model = model;
        this.links = links;
        NpvModel linked = links.addTo(model);
        linkedNetwork = linked.network();
        BitSet all = new BitSet();
        all.set(0, linkedNetwork.size());
        optimum = new PartsRule(new PartTables(linked, new Division(all, List.of())), 0, 0);
    }

    @Override
    public PartTables tables() {
        return optimum.tables();
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        BitSet inTurn = finishedInTurn(finished);
        return model.withAnchors(optimum.work(inTurn, linkedNetwork.open(inTurn), running), open);
    }

    /** The table knows nothing of an activity that runs ahead of its turn. Finishing that just gets its cost done. */
    @Override
    public IntToDoubleFunction gains(BitSet finished) {
        BitSet inTurn = finishedInTurn(finished);
        BitSet open = linkedNetwork.open(inTurn);
        IntToDoubleFunction gains = optimum.gains(inTurn);
        return activity -> open.get(activity) ? gains.applyAsDouble(activity) : model.cost(activity);
    }

    /** The finished activities before which, in the linked network, everything has finished too. */
    private BitSet finishedInTurn(BitSet finished) {
        BitSet inTurn = new BitSet();
        for (int activity : linkedNetwork.order()) {
            if (finished.get(activity)
                    && Arrays.stream(linkedNetwork.predecessors(activity)).allMatch(inTurn::get)) {
                inTurn.set(activity);
            }
        }
        return inTurn;
    }
}
