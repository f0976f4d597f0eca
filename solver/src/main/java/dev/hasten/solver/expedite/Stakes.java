package dev.hasten.solver.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.OrderTraits;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How an order's costs and fees follow from its labels. A model's own numbers are those at the typical labels.
 *
 * @param typical the value of each label that some price depends on, for orders that lack it
 * @param prices by {@link Place}, for those that depend on a label
 */
public record Stakes(Map<String, Double> typical, Map<Place, Price> prices) {
    public static final Stakes NONE = new Stakes(Map.of(), Map.of());

    /**
     * Where a price stands.
     *
     * @param activity empty for one of the order's {@link Costs}
     * @param name that of the cost or the effort, or {@link #feeOf} that of the upgrade
     */
    public record Place(String activity, String name) {}

    /** A base, plus a rate times each of some labels. */
    public record Price(double base, Map<String, Double> rates) {
        public Price {
            rates = Collections.unmodifiableMap(new TreeMap<>(rates));
        }

        /** The price at some labels' values. */
        public double at(Map<String, Double> values) {
            double price = base;
            for (Map.Entry<String, Double> rate : rates.entrySet()) {
                price += rate.getValue() * requireNonNull(values.get(rate.getKey()));
            }
            return price;
        }

        /** The same, times a factor. */
        public Price times(double factor) {
            Map<String, Double> scaled = new TreeMap<>(rates);
            scaled.replaceAll((label, rate) -> rate * factor);
            return new Price(base * factor, scaled);
        }
    }

    public Stakes {
        typical = Collections.unmodifiableMap(new TreeMap<>(typical));
        prices = Map.copyOf(prices);
    }

    /** An order's values of the labels that prices depend on. One that is no number from zero up counts as missing. */
    public Map<String, Double> values(Map<String, String> labels) {
        Map<String, Double> values = new HashMap<>(typical);
        values.replaceAll((label, usual) -> isValid(labels.get(label)) ? OrderTraits.amount(labels.get(label)) : usual);
        return values;
    }

    /**
     * The name under which an upgrade's fee is listed. It must differ from the upgrade's own name, which a bought
     * upgrade uses for its effort.
     */
    public static String feeOf(String upgrade) {
        return " " + upgrade;
    }

    /** Whether a label can stand in a price. */
    public static boolean isValid(@Nullable String label) {
        double amount = OrderTraits.amount(label);
        return amount >= 0 && amount <= 1e15;
    }

    /** A model's costs at some labels' values. */
    public Costs at(Costs costs, Map<String, Double> values) {
        return new Costs(
                at("", "waiting", costs.waiting(), values),
                at("", "late", costs.late(), values),
                at("", "budget", costs.budget(), values),
                at("", "missed", costs.missed(), values));
    }

    /** An activity with its efforts and upgrades priced at some labels' values. */
    public Activity at(Activity activity, Map<String, Double> values) {
        List<Effort> efforts = new ArrayList<>(activity.efforts());
        List<Upgrade> upgrades = new ArrayList<>(activity.upgrades());
        efforts.replaceAll(effort -> {
            double cost = at(activity.id(), effort.name(), effort.cost(), values);
            return cost == effort.cost() ? effort : effort.costing(cost);
        });
        upgrades.replaceAll(
                upgrade -> upgrade.costing(at(activity.id(), feeOf(upgrade.name()), upgrade.fee(), values)));
        return new Activity(
                activity.id(),
                activity.name(),
                activity.after(),
                activity.length(),
                activity.duration(),
                efforts,
                activity.planned(),
                upgrades);
    }

    /** One price, which is {@code fixed} unless it depends on a label. */
    public double at(String activity, String name, double fixed, Map<String, Double> values) {
        Price price = prices.get(new Place(activity, name));
        return price == null ? fixed : price.at(values);
    }

    /** Writes it for a policy file. */
    public void write(DataOutput out) throws IOException {
        Binary.writeMap(out, typical);
        Binary.writeList(
                out,
                prices.keySet().stream()
                        .sorted(Comparator.comparing(Place::activity).thenComparing(Place::name))
                        .toList(),
                (place, to) -> {
                    Price price = requireNonNull(prices.get(place));
                    to.writeUTF(place.activity);
                    to.writeUTF(place.name);
                    to.writeDouble(price.base);
                    Binary.writeMap(to, price.rates);
                });
    }

    /** Reads what {@link #write} wrote. */
    public static Stakes read(DataInput in) throws IOException {
        Map<String, Double> typical = Binary.readMap(in);
        Map<Place, Price> prices = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            prices.put(new Place(in.readUTF(), in.readUTF()), new Price(in.readDouble(), Binary.readMap(in)));
        }
        return new Stakes(typical, prices);
    }
}
