package dev.hasten.cli;

import dev.hasten.ingest.BadFileException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The folder of a running controller, locked so that no second one uses it. */
final class DataFolder implements AutoCloseable {
    private final Path path;
    private final FileChannel lock;

    DataFolder(Path path) {
        this.path = path;
        if (Files.isRegularFile(path)) {
            throw new BadFileException(path.toString(), "This is a file. Give --data a folder.");
        }
        try {
            lock = FileChannel.open(
                    Files.createDirectories(path).resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!tryLock()) {
                lock.close();
                throw new BadFileException(
                        path.toString(),
                        "Another controller is using this folder. Stop it, or give this one its own with --data.");
            }
        } catch (IOException e) {
            throw BadFileException.of(path, e);
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    Path broker() {
        return path.resolve("kafka");
    }

    /** The file that records when the MQTT subscription was last alive. */
    Path mqttHeard() {
        return path.resolve("mqtt-heard");
    }

    Path state() {
        return path.resolve("state");
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
