package dev.hasten.solver.capacity;

/**
 * One way in which an order could use capacity in a period.
 *
 * @param units the units that it takes of each capacity
 * @param gain what the order saves, against taking no capacity
 * @param edge a bonus that counts in the allocation, but is no real saving
 */
@SuppressWarnings("ArrayRecordComponent") // Bids are made in inner loops, and never compared.
public record Bid(int[] units, double gain, double edge) {
    /**
     * To take units from the order that has them, another must gain this much more. So a near tie does not move a crew.
     */
    private static final double INCUMBENCY = 0.05;

    /** A bid with no edge. */
    public Bid(int[] units, double gain) {
        this(units, gain, 0);
    }

    /** The gain from one cost to another; 0 if they differ only by rounding. */
    public static double gain(double without, double with) {
        return Math.abs(without - with) <= 1e-10 * with ? 0 : without - with;
    }

    /** What it counts for in an allocation. */
    double weight() {
        return gain + edge;
    }

    /** The same bid from the order that has the units now. */
    public Bid incumbent() {
        return new Bid(units, gain, INCUMBENCY * Math.max(0, gain));
    }

    /** Whether there is room for it. */
    public boolean fits(int[] room) {
        for (int capacity = 0; capacity < units.length; capacity++) {
            if (units[capacity] > Math.max(0, room[capacity])) {
                return false;
            }
        }
        return true;
    }

    /** Takes its units out of some room. */
    public void takeFrom(int[] room) {
        for (int capacity = 0; capacity < units.length; capacity++) {
            room[capacity] -= units[capacity];
        }
    }
}
