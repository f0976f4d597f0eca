package dev.hasten.solver;

import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The answer to a model: what to do in every state. Safe to share between threads. */
public interface Policy {
    Model model();

    /** How it was found; never {@link Method#AUTO}. */
    Method method();

    /** The method in a word. For some kinds it says which approximation was used. */
    default String methodName() {
        return method().toString();
    }

    /** The size of its model's exact solution, which a solver may know better than the model. */
    default Size size() {
        return model().size();
    }

    /** The policy as rules that a person can follow, if it can be put so. */
    default List<String> inWords() {
        return List.of();
    }

    /** The objective at the start: for most kinds, the expected total cost. */
    double value();

    /** For an approximate policy, how far its value can be trusted. */
    default Optional<Estimate> estimate() {
        return Optional.empty();
    }

    /** Works out now whatever the first decision would otherwise wait for. */
    default void prepare(Progress progress) {}

    /** Whether a decision simulates or solves, and so takes milliseconds where a look-up takes microseconds. */
    default boolean isSlow() {
        return method() != Method.EXACT;
    }

    /** Simulates this policy, named {@code hasten}, and then the usual rules, all on the same random draws. */
    List<Performance> compare(int runs, long seed, Progress progress);

    /** The most runs that {@link #compare} makes in about half a minute, if its decisions are that slow. */
    default int affordableRuns() {
        return Integer.MAX_VALUE;
    }

    /** The oldest format of policy file that can hold it, with its model. */
    default int fileFormat() {
        return model().fileFormat();
    }

    /** Writes what a policy file holds after the model. */
    void write(DataOutput out) throws IOException;
}
