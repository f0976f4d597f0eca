package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.Background;
import dev.hasten.controller.kafka.EventSender;
import dev.hasten.controller.kafka.Marks;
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
 * Sends the events of each file that appears or changes in a folder, and leaves the files as they are. A file's hash is
 * noted in Kafka once all of it is there. If that fails the file is read again, and its events are then repeats.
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
    private final Map<Path, Sight> sights = new HashMap<>();
    private final Background thread;
    private @Nullable Map<String, byte[]> hashes;

    /** A file's size and time of change, since when it has had those, and whether it has been dealt with. */
    private record Sight(List<Long> state, long since, boolean done) {}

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
        thread = new Background("watched folder " + folder, this::step, () -> {});
        Stall.gauge("folder " + folder, thread::stalledFor, metrics);
    }

    private void step() {
        try (Stream<Path> listed = Files.list(folder)) {
            List<Path> files = listed.filter(file -> Files.isRegularFile(file)
                            && !UNFINISHED.matcher(name(file)).matches())
                    .sorted()
                    .toList();
            sights.keySet().retainAll(Set.copyOf(files));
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
        List<Long> state = List.of(file.toFile().length(), file.toFile().lastModified());
        long now = System.nanoTime();
        Sight sight = sights.merge(
                file, new Sight(state, now, false), (known, fresh) -> known.state.equals(state) ? known : fresh);
        return !sight.done && now - sight.since >= SETTLE_NANOS && state.get(0) > 0;
    }

    /** Sends the files that differ from what was sent under their names, and forgets the names that have gone. */
    private void take(List<Path> whole, List<Path> all) {
        Map<String, byte[]> known = hashes != null ? hashes : Marks.read(topics.cluster(), prefix);
        hashes = known;
        try (EventSender sender = new EventSender(topics)) {
            for (Path file : whole) {
                byte[] hash = hash(file);
                if (!Arrays.equals(hash, known.get(name(file)))) {
                    send(file, sender);
                    sender.mark(prefix + name(file), hash);
                    known.put(name(file), hash);
                }
                sights.computeIfPresent(file, (same, sight) -> new Sight(sight.state, sight.since, true));
            }
            Set<String> gone = new HashSet<>(known.keySet());
            all.forEach(file -> gone.remove(name(file)));
            gone.forEach(name -> sender.mark(prefix + name, null));
            known.keySet().removeAll(gone);
        }
    }

    /** Empty for a file that cannot be opened, whose reading then says why. */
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
            // Live, an export's orders that ended long ago would only be rejected.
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
