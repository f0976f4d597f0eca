package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Memo;
import dev.hasten.controller.tracking.Packed;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.shared.OrderGraph;
import dev.hasten.solver.expedite.shared.OrderPosition;
import dev.hasten.solver.expedite.shared.OrderProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Keeps what is left of orders in the form that can be valued at prices. Orders that are alike share it. */
final class OrderProblems {
    private static final long KEPT_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 12);

    /** An event has up to 64 KiB, and a position travels in one as Base64. */
    private static final int MOST_BYTES = 32_000;

    private final Memo<List<?>, Optional<OrderGraph>> graphs =
            new Memo<>(KEPT_BYTES / 4, graph -> graph.map(OrderGraph::bytes).orElse(100_000L));
    private final Memo<Packed, Optional<OrderProblem>> problems =
            new Memo<>(KEPT_BYTES, problem -> problem.map(OrderProblem::bytes).orElse(100_000L));

    /** By the very model, which an order keeps from one look to the next. Its weight counts the model too. */
    private final Memo<ExpediteModel, Packed> forms = new Memo<>(KEPT_BYTES, bytes -> 8L * bytes.size());

    /** A model's problem, unless that is too large to be valued at prices from a state. */
    Optional<OrderProblem> of(ExpediteModel model, int[] state) {
        Packed packed = pack(model);
        return packed.size() > MOST_BYTES
                ? Optional.empty()
                : of(packed).filter(problem -> problem.at(state, 0).isSmall());
    }

    private Packed pack(ExpediteModel model) {
        return forms.get(model, same -> Packed.ofData(out -> OrderProblem.write(model, out)));
    }

    private Optional<OrderProblem> of(Packed packed) {
        return problems.get(packed, same -> {
            ExpediteModel model = packed.unpackData(OrderProblem::read);
            return graphs.get(OrderGraph.shapeOf(model), shape -> OrderGraph.of(model))
                    .map(graph -> new OrderProblem(model, graph));
        });
    }

    /** An order's position as it goes to its pool; empty if it is too large. */
    Packed pack(OwnPosition position) {
        ExpediteModel model = position.policy.model();
        if (of(model, position.state).isEmpty()) {
            return Packed.EMPTY;
        }
        return Packed.of(out -> {
            pack(model).write(out);
            Stored.writeAll(Arrays.stream(position.state).boxed().toList(), out, out::writeInt);
            out.writeInt(position.periodsLeft);
        });
    }

    /** Undoes that for one that is not empty. */
    OrderPosition unpack(Packed position) {
        return position.unpack(in -> of(Packed.read(in))
                .orElseThrow()
                .at(
                        Stored.readAll(in, in::readInt).stream()
                                .mapToInt(units -> units)
                                .toArray(),
                        in.readInt()));
    }
}
