package dev.hasten.solver;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A figure that depends on what is known of an order: a base, times a factor for each of some inputs. An input that an
 * order lacks, and a value that a table lacks, have the factor 1.
 *
 * @param tables for inputs that are text: value to factor
 * @param curves for inputs that are numbers: some values to their factors. Between them the factor is interpolated on
 *     logarithmic scales, and beyond them it stays as it is.
 */
public record Factors(
        double base, Map<String, Map<String, Double>> tables, Map<String, NavigableMap<Double, Double>> curves) {
    /** The periods from the opening to the due time. */
    public static final String PROMISE = "byPromise";

    /** The periods that the order planned for the activity. */
    public static final String PLAN = "byPlan";

    /** The time that the order took to get to the activity, as a multiple of what was expected. */
    public static final String PACE = "byPace";

    /** The odds of ending late that the durations give. */
    public static final String FORECAST = "byForecast";

    /** The day of the opening, such as {@code mon}. */
    public static final String WEEKDAY = "byWeekday";

    /**
     * These two prefixes are followed by a label's name. The first reads the label as text, and the second as a number.
     */
    public static final String LABEL = "byLabel.";

    public static final String AMOUNT = "byAmount.";

    public Factors {
        ModelException.require(
                base > 0
                        && Stream.concat(tables.values().stream(), curves.values().stream())
                                .allMatch(table -> !table.isEmpty()
                                        && table.values().stream().allMatch(factor -> factor > 0)),
                "`base` and every factor must be above zero, and no table may be empty.");
        tables = Collections.unmodifiableMap(new TreeMap<>(tables));
        curves = Collections.unmodifiableMap(new TreeMap<>(curves));
    }

    /** The figure, given each input's text or null, and its number or NaN. */
    public double of(Function<String, @Nullable String> text, ToDoubleFunction<String> number) {
        double figure = base;
        for (Map.Entry<String, Map<String, Double>> table : tables.entrySet()) {
            String value = text.apply(table.getKey());
            figure *= value == null ? 1 : table.getValue().getOrDefault(value, 1.0);
        }
        for (Map.Entry<String, NavigableMap<Double, Double>> curve : curves.entrySet()) {
            figure *= on(curve.getValue(), number.applyAsDouble(curve.getKey()));
        }
        return figure;
    }

    private static double on(NavigableMap<Double, Double> curve, double value) {
        if (Double.isNaN(value)) {
            return 1;
        }
        Map.Entry<Double, Double> below = requireNonNullElse(curve.floorEntry(value), curve.firstEntry());
        Map.Entry<Double, Double> above = requireNonNullElse(curve.ceilingEntry(value), below);
        if (below.getKey() >= above.getKey()) {
            return below.getValue();
        }
        return below.getValue()
                * StrictMath.pow(above.getValue() / below.getValue(), share(value, below.getKey(), above.getKey()));
    }

    /** How far a value is from one point of a curve to the next. The scale is only logarithmic above zero. */
    public static double share(double value, double from, double to) {
        return from > 0 ? StrictMath.log(value / from) / StrictMath.log(to / from) : (value - from) / (to - from);
    }

    /** Writes it for a policy file. */
    public void write(DataOutput out) throws IOException {
        out.writeDouble(base);
        Binary.writeNamed(out, tables, (table, to) -> Binary.writeMap(to, new TreeMap<>(table)));
        Binary.writeNamed(
                out,
                curves,
                (curve, to) -> Binary.writeList(
                        to,
                        curve.entrySet(),
                        (point, same) -> Binary.writeDoubles(same, point.getKey(), point.getValue())));
    }

    /** Reads what {@link #write} wrote. */
    public static Factors read(DataInput in) throws IOException {
        return new Factors(in.readDouble(), Binary.readNamed(in, Binary::readMap), Binary.readNamed(in, from -> {
            NavigableMap<Double, Double> curve = new TreeMap<>();
            Binary.readList(from, same -> Binary.readDoubles(same, 2)).forEach(point -> curve.put(point[0], point[1]));
            return curve;
        }));
    }
}
