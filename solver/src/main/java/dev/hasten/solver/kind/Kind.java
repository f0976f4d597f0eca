package dev.hasten.solver.kind;

/** One module's part of a kind of model. A line in that module's {@code META-INF/services} registers it. */
public interface Kind {
    /** As written in a model file. */
    String name();
}
