package dev.hasten.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Things to close, the last opened first. */
final class Resources implements AutoCloseable {
    private final Deque<Runnable> closers = new ArrayDeque<>();

    <T> T add(T resource, Consumer<T> closer) {
        closers.push(() -> closer.accept(resource));
        return resource;
    }

    @Override
    public void close() {
        if (!closers.isEmpty()) {
            try {
                closers.pop().run();
            } finally {
                close();
            }
        }
    }
}
