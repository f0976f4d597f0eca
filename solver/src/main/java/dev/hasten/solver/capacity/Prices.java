package dev.hasten.solver.capacity;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a unit of each capacity is likely to cost in each period from now on: the saving that an order must offer to get
 * it before the others. Nobody pays these prices. Each period has a few equally likely cases, and after the last all is
 * free.
 */
public final class Prices {
    public static final Prices FREE = new Prices(List.of(), new float[0][][], null);

    /** The price of a capacity that has no units. */
    public static final float UNOBTAINABLE = 1e30f;

    private final List<String> names;

    /** By period, case and capacity. */
    private final float[][][] prices;

    /** The supply, if some order could ask for more at once than there is; else null. No price can rule that out. */
    private final @Nullable Supply most;

    /** Takes prices by period, case and capacity, and keeps the array. */
    public Prices(List<String> names, float[][][] prices, @Nullable Supply most) {
        this.most = most;
        int periods = prices.length;
        while (periods > 0 && isFree(prices[periods - 1])) {
            periods--;
        }
        this.names = periods == 0 ? List.of() : names;
        this.prices = Arrays.copyOf(prices, periods);
    }

    private static boolean isFree(float[][] cases) {
        for (float[] byCapacity : cases) {
            for (float price : byCapacity) {
                if (price > 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Prices that are certain, by period and capacity. */
    public static Prices certain(List<String> names, double[][] byPeriod, @Nullable Supply most) {
        float[][][] prices = new float[byPeriod.length][1][names.size()];
        for (int period = 0; period < byPeriod.length; period++) {
            for (int capacity = 0; capacity < names.size(); capacity++) {
                prices[period][0][capacity] = (float) byPeriod[period][capacity];
            }
        }
        return new Prices(names, prices, most);
    }

    /** Whether no order ever has to give way. */
    public boolean isFree() {
        return prices.length == 0 && most == null;
    }

    /** The supply, if some order could ask for more at once; else null. */
    public @Nullable Supply most() {
        return most;
    }

    /** What some units cost together in a period and a case. */
    public double of(Map<String, Integer> units, int period, int each) {
        double sum = 0;
        for (Map.Entry<String, Integer> use : units.entrySet()) {
            boolean exists = most == null || use.getValue() <= most.of(use.getKey(), period);
            sum += exists ? use.getValue() * of(use.getKey(), period, each) : UNOBTAINABLE;
        }
        return sum;
    }

    /** The periods up to the last in which anything has a price. */
    public int periods() {
        return prices.length;
    }

    /** The number of equally likely cases. */
    public int cases() {
        return prices.length == 0 ? 1 : prices[0].length;
    }

    /** The price of a unit in a period and a case. */
    public double of(String name, int period, int each) {
        int capacity = period < prices.length ? names.indexOf(name) : -1;
        return capacity < 0 ? 0 : prices[period][each][capacity];
    }

    /** The prices as they are seen so many periods later. */
    public Prices after(long periods) {
        return periods <= 0
                ? this
                : new Prices(
                        names,
                        Arrays.copyOfRange(prices, (int) Math.min(periods, prices.length), prices.length),
                        most == null ? null : most.after((int) Math.min(periods, Integer.MAX_VALUE)));
    }

    /** Turns certain prices into equally likely cases, one for each factor that multiplies them. */
    public Prices strayed(double[] factors) {
        float[][][] cases = new float[prices.length][factors.length][names.size()];
        for (int period = 0; period < prices.length; period++) {
            for (int each = 0; each < factors.length; each++) {
                for (int capacity = 0; capacity < names.size(); capacity++) {
                    cases[period][each][capacity] = (float) (factors[each] * prices[period][0][capacity]);
                }
            }
        }
        return new Prices(names, cases, most);
    }

    /** Writes them, to be stored or sent. */
    public void write(DataOutput out) throws IOException {
        Binary.writeList(out, names, (name, to) -> to.writeUTF(name));
        out.writeBoolean(most != null);
        if (most != null) {
            most.write(out);
        }
        out.writeInt(prices.length);
        for (float[][] cases : prices) {
            out.writeByte(cases.length);
            for (float[] byCapacity : cases) {
                for (float price : byCapacity) {
                    out.writeFloat(price);
                }
            }
        }
    }

    /** Reads what {@link #write} wrote. */
    public static Prices read(DataInput in) throws IOException {
        List<String> names = Binary.readList(in, DataInput::readUTF);
        Supply most = in.readBoolean() ? Supply.read(in) : null;
        return new Prices(
                names,
                Binary.readList(in, from -> readCases(from, names.size())).toArray(float[][][]::new),
                most);
    }

    private static float[][] readCases(DataInput in, int capacities) throws IOException {
        float[][] cases = new float[in.readUnsignedByte()][capacities];
        for (float[] byCapacity : cases) {
            for (int capacity = 0; capacity < capacities; capacity++) {
                byCapacity[capacity] = in.readFloat();
            }
        }
        return cases;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prices same
                && names.equals(same.names)
                && Objects.equals(most, same.most)
                && Arrays.deepEquals(prices, same.prices);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(prices);
    }
}
