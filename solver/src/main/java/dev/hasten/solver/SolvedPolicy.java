package dev.hasten.solver;

/** What most policies have in the same way: their model, and how they were found. */
public abstract class SolvedPolicy<M extends Model> implements Policy {
    protected final M model;
    private final Method method;

    protected SolvedPolicy(M model, Method method) {
        this.model = model;
        this.method = method;
    }

    @Override
    public final M model() {
        return model;
    }

    @Override
    public final Method method() {
        return method;
    }
}
