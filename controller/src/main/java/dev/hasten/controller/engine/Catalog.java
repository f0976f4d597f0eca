package dev.hasten.controller.engine;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The policies that the engine can ask for. */
public interface Catalog {
    /** For each model's name, the id of the policy that new orders get. */
    Map<String, String> active();

    /** A policy that is active, or was when some order opened. This may wait for it to load. */
    NamedPolicy policy(String id);

    /** A fixed set of policies, one for each model. */
    static Catalog of(Collection<NamedPolicy> policies) {
        Map<String, String> active = new TreeMap<>();
        Map<String, NamedPolicy> byId = new HashMap<>();
        for (NamedPolicy policy : policies) {
            active.put(policy.model(), policy.id());
            byId.put(policy.id(), policy);
        }
        return new Catalog() {
            @Override
            public Map<String, String> active() {
                return Collections.unmodifiableMap(active);
            }

            @Override
            public NamedPolicy policy(String id) {
                return requireNonNull(byId.get(id), id);
            }
        };
    }
}
