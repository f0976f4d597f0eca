package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Size;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Options;
import dev.hasten.solver.expedite.Upgrade;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** One activity as the solver sees it: from each position, under each effort, where it can be a period later. */
public final class Axis {
    /** What a move takes, with the figures that either solver keeps beside it, and what each of its outcomes adds. */
    private static final int BYTES_PER_MOVE = 280;

    private static final int BYTES_PER_OUTCOME = 16;

    /** Positions run from 0 to the length, which means finished. */
    public final int length;

    /**
     * By {@linkplain Options option}: its whole cost with any fee, and the part of that which counts towards the
     * budget.
     */
    public final double[] costs;

    public final double[] prices;

    /** By position, then by effort. */
    public final Move[][] moves;

    /**
     * By position, then by effort: the chance of standing still. It is NaN for an option that cannot be taken there,
     * which carries through to every plan that has it. Neighbouring positions that agree share one array.
     */
    public final double[][] stay;

    /** The units of each of the model's limits, by the order of their names; and by option, what it takes of them. */
    public final int[] limits;

    public final int[][] uses;

    /** Equal for axes whose efforts cost and use the same. */
    final int priceList;

    /** The span of all its positions. */
    final Span whole;

    /** The outcomes of one effort from one position: rising positions, and their chances. */
    public static final class Move {
        final int[] to;
        final double[] chance;

        /** The second and third outcome, for loops that always take three; one that is missing has no chance. */
        final int second;

        final int third;
        final double secondChance;
        final double thirdChance;

        Move(int[] to, double[] chance) {
            this.to = to;
            this.chance = chance;
            second = to[Math.min(1, to.length - 1)];
            third = to[Math.min(2, to.length - 1)];
            secondChance = to.length > 1 ? chance[1] : 0;
            thirdChance = to.length > 2 ? chance[2] : 0;
        }

        /** The expectation of something that is given by position. */
        public double mean(double[] values) {
            double sum = 0;
            for (int i = 0; i < to.length; i++) {
                sum += chance[i] * values[to[i]];
            }
            return sum;
        }

        /** The variance of something that is given by position. */
        public double variance(double[] values) {
            double mean = mean(values);
            double sum = 0;
            for (int i = 0; i < to.length; i++) {
                sum += chance[i] * (values[to[i]] - mean) * (values[to[i]] - mean);
            }
            return sum;
        }
    }

    private Axis(Activity activity, int priceList, Map<String, Integer> named) {
        this.priceList = priceList;
        Options options = activity.options();
        length = activity.finished();
        limits = named.values().stream().mapToInt(units -> units).toArray();
        uses = new int[options.count()][];
        Arrays.setAll(
                uses,
                option -> named.keySet().stream()
                        .mapToInt(name -> options.uses(option).getOrDefault(name, 0))
                        .toArray());
        prices = IntStream.range(0, options.count()).mapToDouble(activity::cost).toArray();
        costs = costs(activity).stream().mapToDouble(cost -> cost).toArray();

        moves = new Move[length][costs.length];
        stay = new double[length][costs.length];
        for (int from = 0; from < length; from++) {
            for (int effort = 0; effort < costs.length; effort++) {
                boolean allowed = options.allows(effort, from);
                Move move = move(activity, allowed ? effort : options.usual(from), from);
                double standing = move.to[0] == from ? move.chance[0] : 0;
                moves[from][effort] = move;
                stay[from][effort] = allowed ? standing : Double.NaN;
            }
            if (from > 0 && Arrays.equals(stay[from], stay[from - 1])) {
                stay[from] = stay[from - 1];
            }
        }
        whole = new Span(this, 0, length);
    }

    /** Its positions in at most so many stretches of about one size. */
    Span[] pieces(int most) {
        Span[] pieces = new Span[Math.min(most, length)];
        Arrays.setAll(
                pieces, piece -> new Span(this, piece * length / pieces.length, (piece + 1) * length / pieces.length));
        return pieces;
    }

    /** The axes of a model, by activity. Activities that behave alike share one. */
    public static Axis[] of(ExpediteModel model) {
        Map<List<?>, Axis> known = new HashMap<>();
        Map<List<?>, Integer> priceLists = new HashMap<>();
        Axis[] axes = new Axis[model.activities().size()];
        for (int number = 0; number < axes.length; number++) {
            Activity activity = model.activity(number);
            axes[number] = known.computeIfAbsent(behaviour(activity), key -> {
                List<?> uses = IntStream.range(0, activity.options().count())
                        .mapToObj(activity.options()::uses)
                        .toList();
                List<?> prices = List.of(costs(activity), activity.efforts().size(), uses);
                return new Axis(
                        activity,
                        priceLists.computeIfAbsent(prices, added -> priceLists.size()),
                        model.capacities().limits());
            });
        }
        return axes;
    }

    private static List<?> behaviour(Activity activity) {
        return Arrays.asList(activity.length(), activity.duration(), activity.efforts(), activity.upgrades());
    }

    /** What each of an activity's options costs, fees included. */
    static List<Double> costs(Activity activity) {
        return IntStream.range(0, activity.options().count())
                .mapToObj(option -> activity.cost(option) + activity.options().fee(option))
                .toList();
    }

    /** Refuses a model whose axes alone take more than so many bytes, since every method needs them. */
    public static void requireFit(ExpediteModel model, long memory) {
        Map<List<?>, Activity> distinct = new LinkedHashMap<>();
        model.activities().forEach(activity -> distinct.putIfAbsent(behaviour(activity), activity));
        double bytes = distinct.values().stream().mapToDouble(Axis::bytes).sum();
        if (bytes > memory) {
            Activity largest = Collections.max(distinct.values(), Comparator.comparingDouble(Axis::bytes));
            throw new ModelException(
                    String.format(
                            Locale.ROOT,
                            "`%s` is too large to solve by any method: its activities need about %s, and the limit"
                                    + " in this heap is %s. The largest is `%s`, with %,d units. Use larger units"
                                    + " or a longer period, or more memory (JAVA_OPTS=-Xmx16g).",
                            model.name(),
                            Size.describeBytes(bytes),
                            Size.describeBytes((double) memory),
                            largest.id(),
                            largest.length()),
                    List.of(largest.id()));
        }
    }

    private static double bytes(Activity activity) {
        double bytes = 0;
        for (Effort effort : activity.efforts()) {
            int outcomes = effort.progressFrom().values().stream()
                    .mapToInt(Distribution::size)
                    .max()
                    .orElse(1);
            bytes += activity.length() * (BYTES_PER_MOVE + (double) BYTES_PER_OUTCOME * outcomes);
        }
        return bytes
                + ((double) activity.finished() * activity.options().count()
                                - (double) activity.length()
                                        * activity.efforts().size())
                        * BYTES_PER_MOVE;
    }

    private static Move move(Activity activity, int option, int from) {
        Options options = activity.options();
        if (options.isEffort(option)) {
            return move(activity, activity.efforts().get(option), from);
        }
        Upgrade upgrade = options.upgrade(option, from);
        int done = options.periodsDone(upgrade, from);
        double goesOn =
                upgrade.duration().chanceAbove(done + 1) / upgrade.duration().chanceAbove(done);
        return either(options.position(upgrade, done + 1), goesOn, activity.finished());
    }

    /** A leg goes on to a position with some chance, and otherwise ends. */
    private static Move either(int to, double goesOn, int finished) {
        if (goesOn == 0 || goesOn == 1) {
            return new Move(new int[] {goesOn == 0 ? finished : to}, new double[] {1});
        }
        return new Move(new int[] {to, finished}, new double[] {goesOn, 1 - goesOn});
    }

    private static Move move(Activity activity, Effort effort, int from) {
        int length = activity.length();
        Distribution duration = activity.duration();
        if (duration != null) {
            int to = (int) Math.min(length, (long) from + effort.speed());
            return either(to, duration.chanceAbove(to) / duration.chanceAbove(from), activity.finished());
        }
        Distribution progress = effort.progress(from);
        int[] to = new int[progress.size()];
        double[] chance = new double[to.length];
        int last = -1;
        for (int i = 0; i < to.length; i++) {
            if (last < 0 || to[last] < length) {
                to[++last] = from + progress.value(i) < length ? from + (int) progress.value(i) : activity.finished();
            }
            chance[last] += progress.chance(i);
        }
        return new Move(Arrays.copyOf(to, last + 1), Arrays.copyOf(chance, last + 1));
    }
}
