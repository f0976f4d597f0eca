package dev.hasten.solver.capacity;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What the rest of a pool means to one order, from now on.
 *
 * @param worth what a unit is worth to the pool in each period, as one case. Plans are valued at these prices, so that
 *     an order neither counts on capacity that will be short nor leaves it until then.
 * @param toBeat what the order must gain from a unit to get it. The cases run from the quietest future to the most
 *     crowded.
 */
public record Competition(Prices worth, Prices toBeat) {
    public static final Competition NONE = new Competition(Prices.FREE, Prices.FREE);

    /** Whether the order can count on all that it asks for. */
    public boolean isNone() {
        return worth.isFree() && toBeat.isFree();
    }

    /** As it is seen so many periods later. */
    public Competition after(long periods) {
        return new Competition(worth.after(periods), toBeat.after(periods));
    }

    /** Writes it, to be stored or sent. */
    public void write(DataOutput out) throws IOException {
        worth.write(out);
        toBeat.write(out);
    }

    /** Reads what {@link #write} wrote. */
    public static Competition read(DataInput in) throws IOException {
        return new Competition(Prices.read(in), Prices.read(in));
    }
}
