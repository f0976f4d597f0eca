package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.internal.Multisets;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.util.ArrayList;
import java.util.List;

/**
 * The states of a shop, and the moves between them. Orders in the same stage are alike, so a state is a multiset of
 * stages. Without interruptions a decision is taken one unit at a time: a state in which a unit is idle while work
 * waits for it is a <i>choice</i> among the starts on the first such resource, and takes no time.
 */
final class ShopStates {
    final PortfolioModel model;
    final Stages stages;
    final Multisets states = new Multisets();

    final boolean inSequence;

    /** Whether a unit may stand idle while work waits for it. */
    final boolean mayIdle;

    /** One activity of the orders in one stage. */
    record Move(int stage, int activity, int orders) {}

    /**
     * The states of a shop.
     *
     * @param inSequence whether an activity may only go to those orders of its type that have got furthest
     *     (Melchiors, section 7.3)
     */
    ShopStates(PortfolioModel model, boolean inSequence) {
        this(model, inSequence, model.regime().preempt());
    }

    private ShopStates(PortfolioModel model, boolean inSequence, boolean mayIdle) {
        this.model = model;
        this.inSequence = inSequence;
        this.mayIdle = mayIdle;
        stages = new Stages(model);
    }

    /** The states of a shop whose units never stand idle while work waits, even if work may be interrupted. */
    static ShopStates neverIdle(PortfolioModel model, boolean inSequence) {
        return new ShopStates(model, inSequence, false);
    }

    /** The states of the same shop with another limit on its orders. */
    ShopStates withRoomFor(int orders) {
        return new ShopStates(PlainShops.with(model, orders, model.regime().preempt()), inSequence, mayIdle);
    }

    /** The first resource that has both an idle unit and waiting work; -1 if the state is not a choice. */
    int choice(int[] state) {
        if (model.regime().preempt()) {
            return -1;
        }
        int[] busy = new int[model.resources().size()];
        boolean[] wanted = new boolean[busy.length];
        for (int entry : state) {
            Stages.Stage stage = stages.get(Multisets.element(entry));
            for (long open = stage.running | stage.waiting; open != 0; open &= open - 1) {
                int resource = stage.type.resource(Long.numberOfTrailingZeros(open));
                boolean runs = (stage.running & Long.lowestOneBit(open)) != 0;
                busy[resource] += runs ? Multisets.count(entry) : 0;
                wanted[resource] |= !runs;
            }
        }
        for (int resource = 0; resource < busy.length; resource++) {
            if (wanted[resource] && busy[resource] < model.units(resource)) {
                return resource;
            }
        }
        return -1;
    }

    /**
     * The moves out of a state. For a choice, they are the possible starts. Otherwise they are the completions of
     * the running activities or, with interruptions, of all activities that may run.
     */
    List<Move> moves(int[] state, int choice) {
        boolean waiting = choice >= 0 || model.regime().preempt();
        List<Move> moves = new ArrayList<>();
        for (int entry : state) {
            Stages.Stage stage = stages.get(Multisets.element(entry));
            for (long left = waiting ? stage.waiting : stage.running; left != 0; left &= left - 1) {
                int activity = Long.numberOfTrailingZeros(left);
                int resource = stage.type.resource(activity);
                int places = choice >= 0 ? 1 : model.units(resource);
                int orders = Multisets.count(entry);
                if (waiting && inSequence) {
                    orders = Math.min(orders, places - ahead(state, entry, activity));
                }
                if (orders > 0 && (choice < 0 || resource == choice)) {
                    moves.add(new Move(Multisets.element(entry), activity, orders));
                }
            }
        }
        return moves;
    }

    /** The orders of the same type that wait for the same activity, and are further on. */
    private int ahead(int[] state, int own, int activity) {
        Stages.Stage stage = stages.get(Multisets.element(own));
        int ahead = 0;
        for (int entry : state) {
            Stages.Stage other = stages.get(Multisets.element(entry));
            boolean further = other.left < stage.left || (other.left == stage.left && entry < own);
            if (further && other.typeNumber == stage.typeNumber && (other.waiting & (1L << activity)) != 0) {
                ahead += Multisets.count(entry);
            }
        }
        return ahead;
    }

    int[] after(int[] state, Move move) {
        return Multisets.move(state, move.stage(), stages.after(move.stage(), move.activity()));
    }
}
