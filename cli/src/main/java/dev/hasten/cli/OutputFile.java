package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Json;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A file that appears whole or not at all, so that a failed run never spoils an earlier one's. */
final class OutputFile implements AutoCloseable {
    /** The unfinished files that this process is writing, so that two options cannot name the same one. */
    private static final Set<Path> DRAFTS = ConcurrentHashMap.newKeySet();

    private final Path target;
    private final Path draft;
    private final OutputStream out;

    /** Starts the file now, so that a bad path shows before any long work. It may not be one of the inputs. */
    OutputFile(Path path, List<Path> inputs) {
        try {
            boolean exists = Files.exists(path);
            if (exists) {
                requireNoInput(path, inputs);
            }
            target = Files.isRegularFile(path) ? path.toRealPath() : path;
            // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
            boolean special = exists && !Files.isRegularFile(path);
            draft = special
                    ? target
                    : target.resolveSibling("." + target.getFileName() + "."
                            + ProcessHandle.current().pid() + ".part");
            if (!special && !DRAFTS.add(draft.toAbsolutePath().normalize())) {
                throw new BadFileException(path.toString(), "Two options name the same file. Give each its own.");
            }
            out = new BufferedOutputStream(open(draft));
            if (!special) {
                draft.toFile().deleteOnExit();
            }
        } catch (IOException e) {
            throw BadFileException.of(path, e);
        }
    }

    private static void requireNoInput(Path path, List<Path> inputs) throws IOException {
        for (Path input : inputs) {
            if (Files.exists(input) && Files.isSameFile(path, input)) {
                throw new BadFileException(
                        path.toString(), "This file is being read, and writing to it would destroy it. Name another.");
            }
        }
    }

    /** Makes a folder for output files, unless it is there. */
    static void makeFolder(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadFileException(folder.toString(), "No folder can be made here. Give -o another.");
        }
    }

    /** Writes a whole file of text. */
    static void writeText(Path path, String text, List<Path> inputs) {
        try (OutputFile file = new OutputFile(path, inputs)) {
            file.write(text.getBytes(UTF_8));
            file.commit();
        }
    }

    /** Starts the file that an option names. Null if the option was not given. */
    static @Nullable OutputFile ifNamed(@Nullable Path path, List<Path> inputs) {
        return path == null ? null : new OutputFile(path, inputs);
    }

    private static OutputStream open(Path draft) throws IOException {
        try {
            return Files.newOutputStream(draft);
        } catch (IOException e) {
            DRAFTS.remove(draft.toAbsolutePath().normalize());
            throw e;
        }
    }

    void write(byte[] bytes) {
        try {
            out.write(bytes);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Adds a message as a line of JSON. */
    void writeLine(Object message) {
        write(Json.bytes(message));
        write(new byte[] {'\n'});
    }

    /** Puts the finished file in its place. */
    void commit() {
        try {
            out.close();
            if (!draft.equals(target)) {
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Drops the file unless it was committed. */
    @Override
    public void close() {
        DRAFTS.remove(draft.toAbsolutePath().normalize());
        try (out) {
            if (!draft.equals(target)) {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException e) {
        return new UncheckedIOException(target + " cannot be written: " + e.getMessage() + ". Check the disk.", e);
    }
}
