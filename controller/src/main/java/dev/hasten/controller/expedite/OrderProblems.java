package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.controller.tracking.ResultCache;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.shared.OrderGraph;
import dev.hasten.solver.expedite.shared.OrderPosition;
import dev.hasten.solver.expedite.shared.OrderProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Caches orders' remaining work in the form that can be valued at prices for capacity. Similar orders share an entry.
 */
final class OrderProblems {
    private static final long KEPT_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 12);

    /** An event has up to 64 KiB, and a position travels in one as Base64. */
    private static final int MOST_BYTES = 32_000;

    private final ResultCache<List<?>, Optional<OrderGraph>> graphs = new ResultCache<>(
            KEPT_BYTES / 4, graph -> graph.map(OrderGraph::bytes).orElse(100_000L));
    private final ResultCache<PackedBytes, Optional<OrderProblem>> problems = new ResultCache<>(
            KEPT_BYTES, problem -> problem.map(OrderProblem::bytes).orElse(100_000L));

    /**
     * The packed form of each model, by identity. An order keeps its model object from one event to the next. The
     * weight allows for the model too, since the key keeps that in memory.
     */
    private final ResultCache<ExpediteModel, PackedBytes> forms =
            new ResultCache<>(KEPT_BYTES, bytes -> 8L * bytes.size());

    /** A model's problem, unless that is too large to be valued at prices from a state. */
    Optional<OrderProblem> of(ExpediteModel model, int[] state) {
        PackedBytes packed = pack(model);
        return packed.size() > MOST_BYTES
                ? Optional.empty()
                : of(packed).filter(problem -> problem.at(state, 0).isSmall());
    }

    private PackedBytes pack(ExpediteModel model) {
        return forms.get(model, same -> PackedBytes.ofData(out -> OrderProblem.write(model, out)));
    }

    private Optional<OrderProblem> of(PackedBytes packed) {
        return problems.get(packed, same -> {
            ExpediteModel model = packed.unpackData(OrderProblem::read);
            return graphs.get(OrderGraph.shapeOf(model), shape -> OrderGraph.of(model))
                    .map(graph -> new OrderProblem(model, graph));
        });
    }

    /** An order's position as it goes to its pool; empty if it is too large. */
    PackedBytes pack(OwnPosition position) {
        ExpediteModel model = position.policy.model();
        if (of(model, position.state).isEmpty()) {
            return PackedBytes.EMPTY;
        }
        return PackedBytes.of(out -> {
            pack(model).write(out);
            Stored.writeAll(Arrays.stream(position.state).boxed().toList(), out, out::writeInt);
            out.writeInt(position.periodsLeft);
        });
    }

    /** Reads a packed position that is not empty. */
    OrderPosition unpack(PackedBytes position) {
        return position.unpack(in -> of(PackedBytes.read(in))
                .orElseThrow()
                .at(
                        Stored.readAll(in, in::readInt).stream()
                                .mapToInt(units -> units)
                                .toArray(),
                        in.readInt()));
    }
}
