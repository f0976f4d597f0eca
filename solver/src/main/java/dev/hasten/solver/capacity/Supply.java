package dev.hasten.solver.capacity;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The units of some capacities in each period from now on. A capacity goes by its place among the names. */
public final class Supply {
    private final List<String> names;
    private final int[][] units;

    /**
     * Takes the units by period, at least one. The last period's hold for ever, and a name that is missing has none.
     */
    public Supply(List<String> names, List<Map<String, Integer>> byPeriod) {
        this.names = List.copyOf(names);
        units = byPeriod.stream().map(this::numbered).toArray(int[][]::new);
    }

    private Supply(List<String> names, int[][] units) {
        this.names = names;
        this.units = units;
    }

    /** The same units in every period. */
    public static Supply of(Map<String, Integer> units) {
        return new Supply(List.copyOf(new TreeSet<>(units.keySet())), List.of(units));
    }

    public List<String> names() {
        return names;
    }

    /** The units in a period, in an array that must not be changed. */
    public int[] at(int period) {
        return units[Math.min(period, units.length - 1)];
    }

    /** The units in a period, by name. */
    public Map<String, Integer> named(int period) {
        Map<String, Integer> named = new TreeMap<>();
        names.forEach(name -> named.put(name, at(period)[named.size()]));
        return named;
    }

    /** Units by name as units by place. */
    public int[] numbered(Map<String, Integer> named) {
        int[] numbered = new int[names.size()];
        Arrays.setAll(numbered, place -> named.getOrDefault(names.get(place), 0));
        return numbered;
    }

    /** The supply as it is seen so many periods later. */
    public Supply after(int periods) {
        return new Supply(names, Arrays.copyOfRange(units, Math.min(periods, units.length - 1), units.length));
    }

    /** The same with one more unit of a capacity in every period. */
    public Supply withOneMore(int capacity) {
        int[][] more = Arrays.stream(units).map(int[]::clone).toArray(int[][]::new);
        for (int[] period : more) {
            period[capacity]++;
        }
        return new Supply(names, more);
    }

    /** The units of a capacity in a period. */
    public int of(String name, int period) {
        int capacity = names.indexOf(name);
        return capacity < 0 ? 0 : at(period)[capacity];
    }

    void write(DataOutput out) throws IOException {
        Binary.writeList(out, names, (name, to) -> to.writeUTF(name));
        Binary.writeList(out, Arrays.asList(units), (period, to) -> Binary.writeInts(to, period));
    }

    static Supply read(DataInput in) throws IOException {
        return new Supply(
                Binary.readList(in, DataInput::readUTF),
                Binary.readList(in, Binary::readInts).toArray(int[][]::new));
    }

    /** Whether some units fit in every period. */
    public boolean alwaysHas(int[] wanted) {
        return Arrays.stream(units).allMatch(new Bid(wanted, 0)::fits);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Supply same && names.equals(same.names) && Arrays.deepEquals(units, same.units);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(units);
    }
}
