package dev.hasten.server.index;

import dev.hasten.controller.kafka.ClusterException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** Keys and values on disk, in order of key. A call during or after closing fails with an exception, and never
 * touches freed native memory. */
final class SortedFile implements AutoCloseable {
    private final Options options =
            new Options().setCreateIfMissing(true).setKeepLogFileNum(2).setWriteBufferSize(16 << 20);
    private final WriteOptions writing = new WriteOptions();
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final RocksDB db;
    private boolean closed;

    private interface Use<T> {
        @Nullable
        T with(RocksDB db) throws RocksDBException;
    }

    SortedFile(Path folder) {
        try {
            db = RocksDB.open(options, Files.createDirectories(folder).toString());
        } catch (RocksDBException | IOException e) {
            throw new ClusterException(
                    "The index in " + folder + " cannot be opened: " + e.getMessage()
                            + ". Delete that folder; it is rebuilt from Kafka.",
                    e);
        }
    }

    byte @Nullable [] get(byte[] key) {
        return use(open -> open.get(key));
    }

    /** Writes all of these or none; an empty value deletes its key. */
    void write(Map<Bytes, byte[]> changes) {
        use(open -> {
            try (WriteBatch batch = new WriteBatch()) {
                for (Map.Entry<Bytes, byte[]> change : changes.entrySet()) {
                    if (change.getValue().length == 0) {
                        batch.delete(change.getKey().get());
                    } else {
                        batch.put(change.getKey().get(), change.getValue());
                    }
                }
                open.write(writing, batch);
            }
            return null;
        });
    }

    /** Deletes the entries whose keys start with a prefix of ASCII text. */
    void deleteAll(byte[] prefix) {
        byte[] end = prefix.clone();
        end[end.length - 1]++;
        use(open -> {
            open.deleteRange(prefix, end);
            return null;
        });
    }

    /** Visits every entry whose key starts with a prefix. */
    void forEach(byte[] prefix, BiConsumer<byte[], byte[]> visitor) {
        scan(prefix, prefix, (key, value) -> {
            visitor.accept(key, value);
            return true;
        });
    }

    /** Visits the entries whose keys start with a prefix, from a key on, for as long as the visitor returns true. */
    void scan(byte[] prefix, byte[] from, BiPredicate<byte[], byte[]> visitor) {
        visit(prefix, entries -> entries.seek(from), RocksIterator::next, visitor);
    }

    /** Like {@link #scan}, but goes from a key towards smaller ones. */
    void scanBackwards(byte[] prefix, byte[] from, BiPredicate<byte[], byte[]> visitor) {
        visit(prefix, entries -> entries.seekForPrev(from), RocksIterator::prev, visitor);
    }

    private void visit(
            byte[] prefix,
            Consumer<RocksIterator> start,
            Consumer<RocksIterator> step,
            BiPredicate<byte[], byte[]> visitor) {
        use(open -> {
            try (RocksIterator entries = open.newIterator()) {
                start.accept(entries);
                while (entries.isValid()
                        && startsWith(entries.key(), prefix)
                        && visitor.test(entries.key(), entries.value())) {
                    step.accept(entries);
                }
                entries.status();
            }
            return null;
        });
    }

    private static boolean startsWith(byte[] key, byte[] prefix) {
        return key.length >= prefix.length && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
    }

    private <T> @Nullable T use(Use<T> use) {
        lock.readLock().lock();
        try {
            if (closed) {
                throw new ClusterException("The controller is stopping.");
            }
            return use.with(db);
        } catch (RocksDBException e) {
            throw new ClusterException("The index cannot be used: " + e.getMessage() + ". Check the disk.", e);
        } finally {
            lock.readLock().unlock();
        }
    }

    @Override
    public void close() {
        lock.writeLock().lock();
        try (options;
                writing;
                db) {
            closed = true;
        } finally {
            lock.writeLock().unlock();
        }
    }
}
