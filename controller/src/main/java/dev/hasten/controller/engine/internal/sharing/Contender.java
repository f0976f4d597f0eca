package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.CapacityChoice;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.schemas.Use;
import dev.hasten.solver.capacity.Allocation;
import dev.hasten.solver.capacity.Bid;
import dev.hasten.solver.capacity.Supply;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An order that takes part in a {@link Round}. It keeps some units in any case, and bids for more. */
final class Contender {
    final PoolMember member;

    /** The units that the order keeps whatever the round decides. */
    final Map<String, Integer> floor;

    final List<Bid> bids = new ArrayList<>();

    /** The choice that each bid stands for. */
    private final List<CapacityChoice> choices = new ArrayList<>();

    /** The best choice that needs no more than the floor, or null if every choice needs more. */
    private final @Nullable CapacityChoice withoutMore;

    /**
     * Makes the bids of an order that has sent a request, waits for capacity, or must give some up.
     *
     * @param kept what the order need not compete for
     * @param possible the choices that the order could change to
     */
    Contender(PoolMember member, List<Use> kept, List<CapacityChoice> possible, Supply supply) {
        this.member = member;
        floor = Units.of(member.withTaken(kept));
        withoutMore = possible.stream()
                .filter(choice -> beyondFloor(choice).isEmpty())
                .reduce((best, choice) -> Bid.gain(best.cost(), choice.cost()) > 0 ? choice : best)
                .orElse(null);
        // An order that cannot go on without capacity has the greatest need of it.
        double without = withoutMore != null
                ? withoutMore.cost()
                : 1
                        + 2
                                * possible.stream()
                                        .mapToDouble(CapacityChoice::cost)
                                        .max()
                                        .orElse(0);
        for (CapacityChoice choice : possible) {
            Map<String, Integer> more = beyondFloor(choice);
            if (!more.isEmpty()) {
                Bid bid = new Bid(supply.numbered(more), Bid.gain(without, choice.cost()));
                bids.add(Uses.without(choice.uses(), member.eventual()).isEmpty() ? bid.incumbent() : bid);
                choices.add(choice);
            }
        }
    }

    private Map<String, Integer> beyondFloor(CapacityChoice choice) {
        return Units.beyond(Units.of(member.withTaken(choice.uses())), floor);
    }

    /** The choice for a bid, or for {@link Allocation#NONE}. Null if the order has no choice without more capacity. */
    @Nullable
    CapacityChoice choice(int bid) {
        return bid == Allocation.NONE ? withoutMore : choices.get(bid);
    }

    /** What the order may command if it wins a bid. */
    List<Use> uses(int bid) {
        CapacityChoice choice = choice(bid);
        return choice == null ? List.of() : choice.uses();
    }

    /** What the order saves if it wins a bid, compared with having no shared capacity. */
    double gain(int bid) {
        CapacityChoice choice = choice(bid);
        return member.request.choices().stream()
                .filter(none -> choice != null && none.uses().isEmpty())
                .mapToDouble(none -> none.cost() - requireNonNull(choice).cost())
                .findFirst()
                .orElse(member.gain);
    }

    /**
     * What the order would rather have than the bid that it won, but cannot get.
     *
     * @param left the units that are free after the round
     */
    List<Use> refused(int won, int[] left) {
        double gainWon = won == Allocation.NONE ? 0 : bids.get(won).gain();
        int[] room = left.clone();
        if (won != Allocation.NONE) {
            Arrays.setAll(room, capacity -> left[capacity] + bids.get(won).units()[capacity]);
        }
        int best = IntStream.range(0, bids.size())
                .reduce((one, other) -> bids.get(other).gain() > bids.get(one).gain() ? other : one)
                .orElse(won);
        if (best == won || bids.get(best).gain() <= gainWon || bids.get(best).fits(room)) {
            return List.of();
        }
        List<Use> lacking = Uses.without(uses(best), uses(won));
        double saving = Figures.round((bids.get(best).gain() - gainWon) / Math.max(1, lacking.size()), 6);
        return lacking.stream()
                .map(use -> new Use(null, use.activity(), use.action(), use.units(), Use.Basis.WANTED, saving))
                .toList();
    }
}
