package dev.hasten.solver.kind;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The kinds that are registered for one module's interface. */
public final class Registry<K extends Kind> {
    private final SortedMap<String, K> kinds = new TreeMap<>();

    public Registry(Class<K> type) {
        for (K kind : ServiceLoader.load(type, type.getClassLoader())) {
            kinds.put(kind.name(), kind);
        }
        if (kinds.isEmpty()) {
            throw new IllegalStateException(
                    "No kind of model is registered. If you merge Hasten's jars into one, keep META-INF/services/"
                            + type.getName() + ".");
        }
    }

    /** In alphabetical order. */
    public Set<String> names() {
        return Collections.unmodifiableSet(kinds.keySet());
    }

    public Optional<K> find(String name) {
        return Optional.ofNullable(kinds.get(name));
    }

    /** One that must be there. */
    public K get(String name) {
        return requireNonNull(kinds.get(name), name);
    }
}
