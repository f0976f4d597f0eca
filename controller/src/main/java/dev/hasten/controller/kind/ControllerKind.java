package dev.hasten.controller.kind;

import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.kind.Kind;

/** What a kind supplies to the controller. The policies that it is given are of its own kind. */
public interface ControllerKind extends Kind {
    /** What follows orders under a policy. */
    Observer observer(Policy policy);

    /** Simulated orders of a policy's model. */
    World world(Policy policy, World.Scenario scenario);
}
