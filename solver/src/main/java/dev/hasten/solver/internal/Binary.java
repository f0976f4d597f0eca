package dev.hasten.solver.internal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** Lists and large tables in a policy file. */
public final class Binary {
    private static final int BLOCK = 1 << 13;

    private Binary() {}

    /** Writes one item. */
    public interface ItemWriter<T> {
        void write(T item, DataOutput out) throws IOException;
    }

    /** Reads one item. */
    public interface ItemReader<T> {
        T read(DataInput in) throws IOException;
    }

    /** Writes the number of items, and then each. */
    public static <T> void writeList(DataOutput out, Collection<T> items, ItemWriter<T> writer) throws IOException {
        out.writeInt(items.size());
        for (T item : items) {
            writer.write(item, out);
        }
    }

    /** Writes items under their names, sorted by name. */
    public static <T> void writeNamed(DataOutput out, Map<String, T> items, ItemWriter<T> writer) throws IOException {
        writeList(out, new TreeMap<>(items).entrySet(), (item, to) -> {
            to.writeUTF(item.getKey());
            writer.write(item.getValue(), to);
        });
    }

    /** Reads what {@link #writeNamed} wrote. */
    public static <T> Map<String, T> readNamed(DataInput in, ItemReader<T> reader) throws IOException {
        Map<String, T> items = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            items.put(in.readUTF(), reader.read(in));
        }
        return items;
    }

    /** Writes numbers, without their count. */
    public static void writeDoubles(DataOutput out, double... numbers) throws IOException {
        for (double number : numbers) {
            out.writeDouble(number);
        }
    }

    /** Reads so many numbers. */
    public static double[] readDoubles(DataInput in, int count) throws IOException {
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            numbers[i] = in.readDouble();
        }
        return numbers;
    }

    /** Writes a list of ids whose order has no meaning. */
    public static void writeIds(DataOutput out, Collection<String> ids) throws IOException {
        writeList(out, new TreeSet<>(ids), (id, to) -> to.writeUTF(id));
    }

    /** Writes names with their numbers, in the map's order. */
    public static void writeMap(DataOutput out, Map<String, ? extends Number> map) throws IOException {
        writeList(out, map.entrySet(), (entry, to) -> {
            to.writeUTF(entry.getKey());
            to.writeDouble(entry.getValue().doubleValue());
        });
    }

    /** Reads what {@link #writeMap} wrote. */
    public static Map<String, Double> readMap(DataInput in) throws IOException {
        Map<String, Double> map = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            map.put(in.readUTF(), in.readDouble());
        }
        return map;
    }

    /** Reads what {@link #writeMap} wrote of whole numbers. */
    public static Map<String, Integer> readCounts(DataInput in) throws IOException {
        Map<String, Integer> counts = new LinkedHashMap<>();
        readMap(in).forEach((name, count) -> counts.put(name, count.intValue()));
        return counts;
    }

    /** Writes whole numbers, with their count. */
    public static void writeInts(DataOutput out, int[] numbers) throws IOException {
        writeList(out, Arrays.stream(numbers).boxed().toList(), (number, to) -> to.writeInt(number));
    }

    /** Reads what {@link #writeInts} wrote. */
    public static int[] readInts(DataInput in) throws IOException {
        return readList(in, DataInput::readInt).stream()
                .mapToInt(number -> number)
                .toArray();
    }

    /** Writes a set of numbers. */
    public static void writeBits(DataOutput out, BitSet bits) throws IOException {
        writeInts(out, bits.stream().toArray());
    }

    /** Reads what {@link #writeBits} wrote. */
    public static BitSet readBits(DataInput in) throws IOException {
        return Arrays.stream(readInts(in)).collect(BitSet::new, BitSet::set, BitSet::or);
    }

    /** Reads what {@link #writeList} wrote. */
    public static <T> List<T> readList(DataInput in, ItemReader<T> reader) throws IOException {
        List<T> items = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            items.add(reader.read(in));
        }
        return items;
    }

    /**
     * Writes a table so that it compresses well: as the bits that differ from a similar table, in blocks, each with
     * all its lowest bytes first, then all its second bytes, and so on.
     */
    public static void writeTable(DataOutput out, double[] table, double[] similar) throws IOException {
        byte[] planes = new byte[Double.BYTES * Math.min(BLOCK, table.length)];
        for (int from = 0; from < table.length; from += BLOCK) {
            int count = Math.min(BLOCK, table.length - from);
            for (int i = 0; i < count; i++) {
                long bits = Double.doubleToRawLongBits(table[from + i]) ^ Double.doubleToRawLongBits(similar[from + i]);
                for (int plane = 0; plane < Double.BYTES; plane++) {
                    planes[plane * count + i] = (byte) (bits >>> (8 * plane));
                }
            }
            out.write(planes, 0, Double.BYTES * count);
        }
    }

    /** Reads what {@link #writeTable} wrote, given the same similar table. */
    public static double[] readTable(DataInput in, double[] similar) throws IOException {
        double[] table = new double[similar.length];
        byte[] planes = new byte[Double.BYTES * Math.min(BLOCK, table.length)];
        for (int from = 0; from < table.length; from += BLOCK) {
            int count = Math.min(BLOCK, table.length - from);
            in.readFully(planes, 0, Double.BYTES * count);
            for (int i = 0; i < count; i++) {
                long bits = Double.doubleToRawLongBits(similar[from + i]);
                for (int plane = 0; plane < Double.BYTES; plane++) {
                    bits ^= (planes[plane * count + i] & 0xFFL) << (8 * plane);
                }
                table[from + i] = Double.longBitsToDouble(bits);
            }
        }
        return table;
    }
}
