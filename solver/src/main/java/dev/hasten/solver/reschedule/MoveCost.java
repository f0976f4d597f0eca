package dev.hasten.solver.reschedule;

import dev.hasten.solver.ModelException;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What it costs to move a start: any price that grows with the size of the move and with shorter notice, as in Brčić,
 * Kalpić and Katić, section 4. The notice is the periods from now to the earlier of the old and the new start.
 *
 * @param noticeFactor what each period of notice multiplies the price by, apart from the fee
 * @param steps by rising notice, the first from 0. A move pays by the last whose notice it gives.
 */
public record MoveCost(double noticeFactor, List<Step> steps) {
    public static final MoveCost FREE = of(BookedActivity.Move.FREE);

    /** The most sizes of move that can have a price of their own. */
    public static final int MAX_SIZES = 100;

    private static final double ROUNDING = 1 + 1e-12;

    /**
     * The prices from some notice on.
     *
     * @param fee for a move of any size
     * @param bySize for a move by one period, by two, and so on; may be empty
     * @param cost for each period beyond those
     */
    public record Step(int notice, double fee, List<Double> bySize, double cost) {
        public Step {
            bySize = List.copyOf(bySize);
            ModelException.require(fee >= 0 && cost >= 0, "A move's `fee` and `cost` must be from 0 up.");
            ModelException.require(
                    bySize.size() <= MAX_SIZES, "`bySize` may have 100 prices. Give a `cost` for each further period.");
            for (int size = 0; size < bySize.size(); size++) {
                ModelException.require(
                        bySize.get(size) >= (size == 0 ? 0 : bySize.get(size - 1)),
                        "The prices in `bySize` must not fall. Give the whole price of a move by 1, 2, 3 periods.");
            }
        }

        private double price(double discount, double size) {
            int listed = (int) Math.min(size, bySize.size());
            return fee + (listed == 0 ? 0 : discount * bySize.get(listed - 1)) + cost * discount * (size - listed);
        }
    }

    public MoveCost {
        steps = List.copyOf(steps);
        ModelException.require(
                noticeFactor >= 0 && noticeFactor <= 1,
                "`noticeFactor` must be from 0 to 1, since notice makes no move dearer.");
        ModelException.require(
                !steps.isEmpty() && steps.get(0).notice() == 0, "The first step must be for a notice of 0.");
        for (int step = 1; step < steps.size(); step++) {
            requireCheaper(steps.get(step), steps.get(step - 1), noticeFactor);
        }
    }

    /** So much for each period moved, less the more notice is given. */
    public static MoveCost of(BookedActivity.Move move) {
        return new MoveCost(move.noticeFactor(), List.of(new Step(0, 0, List.of(), move.cost())));
    }

    private static void requireCheaper(Step step, Step shorter, double noticeFactor) {
        ModelException.require(
                step.notice() > shorter.notice(), "Each of the `steps` needs a `notice` of its own, from 1 up.");
        double discount = StrictMath.pow(noticeFactor, step.notice());
        double before = StrictMath.pow(noticeFactor, step.notice() - 1);
        boolean cheaper = step.cost() * discount <= shorter.cost() * before * ROUNDING
                && IntStream.rangeClosed(1, MAX_SIZES + 1)
                        .allMatch(size -> step.price(discount, size) <= shorter.price(before, size) * ROUNDING);
        ModelException.require(
                cheaper,
                "Some moves cost more with a `notice` of " + step.notice() + " than with less. Lower that step's"
                        + " prices, or raise those for shorter notice.");
    }

    /** The cost of a move, with both times in periods from now. */
    public double price(int from, int to) {
        if (from == to) {
            return 0;
        }
        int notice = Math.max(0, Math.min(from, to));
        int step = steps.size() - 1;
        while (steps.get(step).notice() > notice) {
            step--;
        }
        return steps.get(step)
                .price(notice == 0 ? 1 : StrictMath.pow(noticeFactor, notice), Math.abs((double) from - to));
    }

    /** Whether no move costs anything. */
    public boolean isFree() {
        return price(0, MAX_SIZES + 1) == 0;
    }

    /** Whether it has only a cost for each period and a notice factor, as a {@link BookedActivity.Move} has. */
    public boolean isProportional() {
        return steps.size() == 1 && slipsKept() == 0;
    }

    /**
     * How many periods into the past a booking must be remembered. Beyond them, each further period adds the same to
     * the price of its next move, so it can be charged at once by {@link #slip}.
     */
    public int slipsKept() {
        Step first = steps.get(0);
        if (!first.bySize().isEmpty()) {
            return first.bySize().size() + 1;
        }
        return first.fee() > 0 ? 1 : 0;
    }

    /** What it costs to leave a booking where it is for a period, once it has slipped beyond {@link #slipsKept}. */
    public double slip(int booked) {
        return booked <= -slipsKept() ? steps.get(0).cost() : 0;
    }

    void write(DataOutput out) throws IOException {
        out.writeDouble(noticeFactor);
        Binary.writeList(out, steps, (step, to) -> {
            to.writeInt(step.notice());
            to.writeDouble(step.fee());
            Binary.writeList(to, step.bySize(), (price, same) -> same.writeDouble(price));
            to.writeDouble(step.cost());
        });
    }

    static MoveCost read(DataInput in) throws IOException {
        return new MoveCost(
                in.readDouble(),
                Binary.readList(
                        in,
                        from -> new Step(
                                from.readInt(),
                                from.readDouble(),
                                Binary.readList(from, DataInput::readDouble),
                                from.readDouble())));
    }
}
