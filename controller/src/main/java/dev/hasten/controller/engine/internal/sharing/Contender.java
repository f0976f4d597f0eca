package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Ask;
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

/** A member in a round: what it keeps in any case, and its asks for more as bids. */
final class Contender {
    final PoolMember member;

    /** The units that it keeps in any case. */
    final Map<String, Integer> floor;

    final List<Bid> bids = new ArrayList<>();

    /** The ask of each bid, and the best that needs no more than the floor, if there is one. */
    private final List<Ask> asks = new ArrayList<>();

    private final @Nullable Ask base;

    /**
     * Takes a member that asks or waits, or must give way.
     *
     * @param kept what it need not compete for
     * @param possible the asks that it could change to
     */
    Contender(PoolMember member, List<Use> kept, List<Ask> possible, Supply supply) {
        this.member = member;
        floor = Units.of(member.withTaken(kept));
        base = possible.stream()
                .filter(ask -> beyondFloor(ask).isEmpty())
                .reduce((best, ask) -> Bid.gain(best.cost(), ask.cost()) > 0 ? ask : best)
                .orElse(null);
        // An order that cannot go on without capacity has the greatest need of it.
        double without = base != null
                ? base.cost()
                : 1 + 2 * possible.stream().mapToDouble(Ask::cost).max().orElse(0);
        for (Ask ask : possible) {
            Map<String, Integer> more = beyondFloor(ask);
            if (!more.isEmpty()) {
                Bid bid = new Bid(supply.numbered(more), Bid.gain(without, ask.cost()));
                bids.add(Uses.without(ask.uses(), member.eventual()).isEmpty() ? bid.incumbent() : bid);
                asks.add(ask);
            }
        }
    }

    private Map<String, Integer> beyondFloor(Ask ask) {
        return Units.beyond(Units.of(member.withTaken(ask.uses())), floor);
    }

    /** The ask of a bid, or of {@link Allocation#NONE}; null if it has none without more capacity. */
    @Nullable
    Ask ask(int bid) {
        return bid == Allocation.NONE ? base : asks.get(bid);
    }

    /** What it may command if it wins a bid. */
    List<Use> uses(int bid) {
        Ask ask = ask(bid);
        return ask == null ? List.of() : ask.uses();
    }

    /** What it gains by all that it may command then. */
    double gain(int bid) {
        Ask ask = ask(bid);
        return member.request.asks().stream()
                .filter(none -> ask != null && none.uses().isEmpty())
                .mapToDouble(none -> none.cost() - requireNonNull(ask).cost())
                .findFirst()
                .orElse(member.gain);
    }

    /** What it would rather have than the bid that it won, if the units that are left do not allow that. */
    List<Use> refused(int won, int[] left) {
        double gain = won == Allocation.NONE ? 0 : bids.get(won).gain();
        int[] room = left.clone();
        Arrays.setAll(
                room,
                capacity -> left[capacity]
                        + (won == Allocation.NONE ? 0 : bids.get(won).units()[capacity]));
        int wish = IntStream.range(0, bids.size())
                .reduce((best, bid) -> bids.get(bid).gain() > bids.get(best).gain() ? bid : best)
                .orElse(won);
        if (wish == won || bids.get(wish).gain() <= gain || bids.get(wish).fits(room)) {
            return List.of();
        }
        List<Use> lacking = Uses.without(uses(wish), uses(won));
        double saving = Figures.round((bids.get(wish).gain() - gain) / Math.max(1, lacking.size()), 6);
        return lacking.stream()
                .map(use -> new Use(null, use.activity(), use.action(), use.units(), Use.Basis.WANTED, saving))
                .toList();
    }
}
