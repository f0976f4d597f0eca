package dev.hasten.controller;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.kind.ControllerKind;
import dev.hasten.controller.replay.World;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.kind.Registry;

/** Finds what follows and what simulates the orders of a policy, by its kind. */
public final class Kinds {
    private static final Registry<ControllerKind> KINDS = new Registry<>(ControllerKind.class);

    private Kinds() {}

    /** A policy made ready for the engine. */
    public static NamedPolicy name(Policy policy) {
        return name(policy, PolicyFile.id(policy));
    }

    /** A policy made ready for the engine, under the id that it was published with. */
    public static NamedPolicy name(Policy policy, String id) {
        return new NamedPolicy(id, policy, KINDS.get(policy.model().kind()).observer(policy));
    }

    /** Simulated orders of a policy's model. */
    public static World world(Policy policy, World.Scenario scenario) {
        return KINDS.get(policy.model().kind()).world(policy, scenario);
    }
}
