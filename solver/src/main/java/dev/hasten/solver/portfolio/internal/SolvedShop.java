package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Size;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.portfolio.Priorities;
import dev.hasten.solver.portfolio.PriorityRule;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;

/**
 * A portfolio's policy: a dispatcher with the name of its method, which tells how to read it from a policy file.
 */
record SolvedShop(
        PortfolioModel model, String methodName, Dispatcher dispatcher, double value, Optional<Estimate> estimate)
        implements PortfolioPolicy {
    static final String EXACT = "exact";
    static final String INDEX = "index";
    static final String SEQUENCE = "sequence";
    static final String PREEMPTIVE = "preemptive";
    static final String ADP = "adp";

    /**
     * Starts the order with the most weight for its work left. This is optimal for one unit that is never
     * interrupted, if there is no limit on orders (Melchiors, theorem 7.2.1).
     */
    static final Priorities INDEX_RULE =
            queues -> (job, activity) -> job.type.weight() / job.type.work(job.unscheduled(), new double[] {1});

    @Override
    public Method method() {
        return methodName.equals(EXACT) ? Method.EXACT : Method.APPROXIMATE;
    }

    @Override
    public boolean isSlow() {
        return false;
    }

    @Override
    public Size size() {
        Size all = model.size();
        return method() == Method.EXACT && dispatcher instanceof ShopTable table
                ? new Size(table.states(), all.finishedSets(), (double) table.states() * ShopTable.BYTES, false)
                : all;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeUTF(methodName);
        Estimate known = estimate.orElse(new Estimate(0, value));
        Binary.writeDoubles(out, value, known.standardError(), known.bound());
        if (dispatcher instanceof ShopTable table) {
            table.write(out);
        } else if (dispatcher instanceof ValuePriorities priorities) {
            priorities.write(out);
        } else if (dispatcher instanceof PreemptivePriorities priorities) {
            priorities.write(out);
        }
    }

    static SolvedShop read(PortfolioModel model, DataInput in) throws IOException {
        String method = in.readUTF();
        double value = in.readDouble();
        Estimate estimate = new Estimate(in.readDouble(), in.readDouble());
        Dispatcher dispatcher = switch (method) {
            case EXACT, SEQUENCE -> ShopTable.read(model, method.equals(SEQUENCE), value, in);
            case PREEMPTIVE -> PreemptivePriorities.read(model, in);
            case ADP -> ValuePriorities.read(model, in);
            case INDEX -> INDEX_RULE;
            default ->
                PriorityRule.named(method)
                        .orElseThrow(() ->
                                new ModelException("This version lacks the method `" + method + "`. Upgrade Hasten."));
        };
        return new SolvedShop(
                model, method, dispatcher, value, method.equals(EXACT) ? Optional.empty() : Optional.of(estimate));
    }
}
