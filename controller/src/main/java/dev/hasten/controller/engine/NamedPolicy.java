package dev.hasten.controller.engine;

import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;

/**
 * A policy that the engine can use. {@link dev.hasten.controller.Kinds#name} makes one.
 *
 * @param id the hash of its content
 */
public record NamedPolicy(String id, Policy policy, Observer observer) {
    /** The name of its model. */
    public String model() {
        return policy.model().name();
    }
}
