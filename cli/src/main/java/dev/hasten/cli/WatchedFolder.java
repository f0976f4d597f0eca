package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.EventSender;
import dev.hasten.controller.kafka.ReadPositions;
import dev.hasten.controller.kafka.RepeatingThread;
import dev.hasten.controller.kafka.Stall;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.SortedLog;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Wire;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sends the events of each file that appears or changes in a folder, and leaves the files as they are.
 *
 * <p>Once all of a file's events are in Kafka, the file's hash is stored there too, so that a restart does not send it
 * again. After a crash in between, the file is sent again, and the controller ignores its events as repeats.
 */
final class WatchedFolder implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(500);

    /** A file counts as whole once it has not changed for this long. */
    private static final long SETTLE_NANOS = Duration.ofSeconds(2).toNanos();

    /** What programs call a file that they are still writing, or only use as a lock. */
    private static final Pattern UNFINISHED =
            Pattern.compile("(?i)[.~].*|.*\\.(tmp|temp|part|partial|filepart|crdownload)");

    private final Path folder;
    private final Topics topics;
    private final ReadOptions reading;
    private final Settings settings;
    private final Terminal terminal;
    private final String prefix;
    private final Map<Path, FileState> states = new HashMap<>();
    private final RepeatingThread thread;
    private @Nullable Map<String, byte[]> hashes;

    /**
     * A file as it was last seen.
     *
     * @param since when it was first seen with this size and this time of change, by {@link System#nanoTime}
     * @param done whether it has been sent, or needed no sending
     */
    private record FileState(long size, long modified, long since, boolean done) {
        FileState asDone() {
            return new FileState(size, modified, since, true);
        }
    }

    WatchedFolder(
            Path folder,
            Topics topics,
            ReadOptions reading,
            Settings settings,
            Terminal terminal,
            MeterRegistry metrics) {
        this.folder = folder;
        this.topics = topics;
        this.reading = reading;
        this.settings = settings;
        this.terminal = terminal;
        prefix = "file/" + folder.toAbsolutePath().normalize() + "//";
        thread = new RepeatingThread("watched folder " + folder, this::scan, () -> {});
        Stall.gauge("folder " + folder, thread::stalledFor, metrics);
    }

    private void scan() {
        try (Stream<Path> listed = Files.list(folder)) {
            List<Path> files = listed.filter(file -> Files.isRegularFile(file)
                            && !UNFINISHED.matcher(name(file)).matches())
                    .sorted()
                    .toList();
            states.keySet().retainAll(Set.copyOf(files));
            List<Path> whole = files.stream().filter(this::isNewAndWhole).toList();
            if (!whole.isEmpty()) {
                take(whole, files);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        LockSupport.parkNanos(PAUSE.toNanos());
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    private boolean isNewAndWhole(Path file) {
        long now = System.nanoTime();
        FileState state = states.merge(
                file,
                new FileState(file.toFile().length(), file.toFile().lastModified(), now, false),
                (known, fresh) -> known.size == fresh.size && known.modified == fresh.modified ? known : fresh);
        return !state.done && now - state.since >= SETTLE_NANOS && state.size > 0;
    }

    /** Sends the files that differ from what was sent under their names, and forgets the names that have gone. */
    private void take(List<Path> whole, List<Path> all) {
        Map<String, byte[]> known = hashes != null ? hashes : ReadPositions.read(topics.cluster(), prefix);
        hashes = known;
        try (EventSender sender = new EventSender(topics)) {
            for (Path file : whole) {
                byte[] hash = hash(file);
                if (!Arrays.equals(hash, known.get(name(file)))) {
                    send(file, sender);
                    sender.mark(prefix + name(file), hash);
                    known.put(name(file), hash);
                }
                states.computeIfPresent(file, (same, state) -> state.asDone());
            }
            Set<String> gone = new HashSet<>(known.keySet());
            all.forEach(file -> gone.remove(name(file)));
            gone.forEach(name -> sender.mark(prefix + name, null));
            known.keySet().removeAll(gone);
        }
    }

    /** The hash is empty if the file cannot be opened. Sending the file then fails, and reports the reason. */
    private byte[] hash(Path file) {
        try (DigestInputStream in =
                new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            in.getMessageDigest().update(topics.identity().getBytes(UTF_8));
            in.transferTo(OutputStream.nullOutputStream());
            return in.getMessageDigest().digest();
        } catch (IOException | NoSuchAlgorithmException e) {
            return new byte[0];
        }
    }

    private void send(Path file, EventSender sender) {
        List<Rejection> rejections = new ArrayList<>();
        try (SortedLog log = SortedLog.read(List.of(file), reading, rejections::add)) {
            // A live controller would reject the orders of an export that ended long ago, so they are left out.
            Set<String> old = settings.live() && reading.mapping().export().isPresent()
                    ? SendCommand.endedBy(Instant.now().minus(settings.keepEnded()), log, reading)
                    : Set.of();
            log.forEach((event, origin) -> {
                if (!old.contains(event.order())) {
                    sender.send(event, Wire.JSON, origin.place());
                }
            });
            terminal.note(file + ": " + Words.count(log.size(), "event") + " read, " + Words.number(rejections.size())
                    + " unreadable.");
        } catch (BadFileException e) {
            terminal.warn(String.valueOf(e.getMessage()));
            rejections.add(Rejection.of(
                    Rejection.Code.UNREADABLE,
                    String.valueOf(e.getMessage()),
                    new Origin(file.toString(), new byte[0]),
                    null));
        }
        rejections.forEach(sender::reject);
    }

    @Override
    public void close() {
        thread.close();
    }
}
