package dev.hasten.controller;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.expedite.ExpediteObserver;
import dev.hasten.controller.expedite.ExpediteWorld;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The registry of kinds: what follows, and what simulates, the orders of each. */
public final class Kinds {
    private static final List<Kind<?>> ALL =
            List.of(new Kind<>(ExpeditePolicy.class, ExpediteObserver::new, ExpediteWorld::new));

    private Kinds() {}

    private record Kind<P extends Policy>(
            Class<P> type, Function<P, Observer> observer, BiFunction<P, World.Scenario, World> world) {
        Observer observerOf(Policy policy) {
            return observer.apply(type.cast(policy));
        }

        World worldOf(Policy policy, World.Scenario scenario) {
            return world.apply(type.cast(policy), scenario);
        }
    }

    /** A policy made ready for the engine. */
    public static NamedPolicy name(Policy policy) {
        return name(policy, PolicyFile.id(policy));
    }

    /** A policy made ready for the engine, under the id that it was published with. */
    public static NamedPolicy name(Policy policy, String id) {
        return new NamedPolicy(id, policy, of(policy).observerOf(policy));
    }

    /** Simulated orders of a policy's model. */
    public static World world(Policy policy, World.Scenario scenario) {
        return of(policy).worldOf(policy, scenario);
    }

    private static Kind<?> of(Policy policy) {
        return ALL.stream()
                .filter(kind -> kind.type().isInstance(policy))
                .findFirst()
                .orElseThrow();
    }
}
