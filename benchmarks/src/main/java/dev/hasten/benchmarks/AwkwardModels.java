package dev.hasten.benchmarks;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Capacities;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Upgrade;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;

/** Expediting models that are hard for an estimate: each has one trait in full, and some of the others by chance. */
final class AwkwardModels {
    /** What makes a model awkward. */
    enum Trait {
        RARE_HOLDS,
        THIN_MARGINS,
        LOPSIDED_COSTS,
        ECONOMY_EFFORTS,
        TIGHT_DUE_DATE,
        HOPELESS_DUE_DATE,
        BUDGET,
        UPGRADES,
        ONE_CRANE
    }

    private static final Distribution UNSTEADY = Distribution.of(Map.of(0, 1, 1, 4, 2, 1));

    private final Random random;
    private final Set<Trait> traits;

    private AwkwardModels(Trait main, long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        traits = EnumSet.of(main);
        for (Trait other : Trait.values()) {
            if (random.nextInt(6) == 0 && other != Trait.HOPELESS_DUE_DATE) {
                traits.add(other);
            }
        }
    }

    /** The trait that a seed's model has in full. Seeds take the traits in turn. */
    static Trait trait(long seed) {
        return Trait.values()[Math.floorMod(seed, Trait.values().length)];
    }

    /** A seed's first model with a number of states in a range. */
    static ExpediteModel of(long seed, double leastStates, double mostStates) {
        AwkwardModels models = new AwkwardModels(trait(seed), seed);
        while (true) {
            ExpediteModel model = models.next("awkward-" + seed);
            double states = model.size().states();
            if (states >= leastStates && states <= mostStates) {
                return model;
            }
        }
    }

    private ExpediteModel next(String name) {
        List<Activity> activities = new ArrayList<>();
        int size = 2 + random.nextInt(11);
        int marked = random.nextInt(size);
        double linked = 0.15 + 0.45 * random.nextDouble();
        for (int number = 0; number < size; number++) {
            List<String> after = activities.stream()
                    .map(Activity::id)
                    .filter(id -> random.nextDouble() < linked)
                    .toList();
            activities.add(activity("a" + number, after, number == marked || random.nextInt(4) == 0));
        }
        Timing daily = Timing.of(Duration.ofDays(1));
        double path = new ExpediteModel(
                        name, daily, new Costs(0, 0, Double.POSITIVE_INFINITY), OptionalInt.empty(), activities)
                .criticalPath();
        ExpediteModel model = new ExpediteModel(
                name, daily, costs(activities), OptionalInt.of((int) Math.round(path * dueShare())), activities);
        return traits.contains(Trait.ONE_CRANE) ? withOneCrane(model) : model;
    }

    /** Every effort that is faster than the usual one needs it. */
    private static ExpediteModel withOneCrane(ExpediteModel model) {
        Map<String, Integer> crane = Map.of("crane", 1);
        List<Activity> activities = model.activities().stream()
                .map(activity -> activity.with(activity.efforts().stream()
                        .map(effort -> Set.of("rush", "express").contains(effort.name()) ? effort.using(crane) : effort)
                        .toList()))
                .toList();
        return model.with(activities).within(new Capacities(Map.of(), crane));
    }

    private Activity activity(String id, List<String> after, boolean marked) {
        int length = 2 + random.nextInt(7);
        boolean held = marked && traits.contains(Trait.RARE_HOLDS);
        boolean leg = held || random.nextInt(4) == 0;
        List<Effort> efforts = efforts(leg);
        Activity activity = leg
                ? Activity.hidden(id, after, duration(length, held), efforts)
                : Activity.measured(id, after, length, efforts);
        if (!marked || !traits.contains(Trait.UPGRADES)) {
            return activity;
        }
        Distribution quick = Distribution.of(Map.of(1, 2, 2, 1));
        return activity.offering(List.of(new Upgrade("air", between(60, 400), quick, 3 * random.nextInt(2))));
    }

    private Distribution duration(int usual, boolean held) {
        return held
                ? Distribution.of(Map.of(usual, 1000.0, usual + 6 + random.nextInt(10), between(2, 50)))
                : Distribution.of(Map.of(usual, 4, usual + 1, 3, usual + 3, 1));
    }

    private List<Effort> efforts(boolean leg) {
        double scale = traits.contains(Trait.LOPSIDED_COSTS) ? between(1, 300) : between(10, 30);
        boolean steady = leg || random.nextInt(3) == 0;
        List<Effort> efforts = new ArrayList<>();
        if (traits.contains(Trait.ECONOMY_EFFORTS)) {
            efforts.add(new Effort("standard", 1.5 * scale, Distribution.of(2)));
            efforts.add(new Effort(
                    "economy", 0.1 * scale, steady ? Distribution.of(1) : Distribution.of(Map.of(0, 1, 1, 3))));
            efforts.add(new Effort("express", 5 * scale, Distribution.of(4)));
        } else {
            double usual = random.nextInt(2) * scale / 2;
            efforts.add(new Effort("usual", usual, steady ? Distribution.of(1) : UNSTEADY));
            if (random.nextInt(5) > 0) {
                Distribution faster = steady ? Distribution.of(2) : Distribution.of(Map.of(1, 1, 2, 2, 3, 1));
                efforts.add(new Effort("rush", 2 * usual + 2 * scale, faster));
            }
        }
        if (traits.contains(Trait.BUDGET) || random.nextInt(4) == 0) {
            efforts.add(Effort.PAUSE);
        }
        return efforts;
    }

    /** With thin margins, a late period costs about what it takes to win one back on a chain or two. */
    private Costs costs(List<Activity> activities) {
        double late = traits.contains(Trait.RARE_HOLDS) ? between(500, 20_000) : between(60, 1500);
        late = traits.contains(Trait.THIN_MARGINS) ? between(30, 110) : late;
        boolean fined = random.nextInt(traits.contains(Trait.UPGRADES) ? 2 : 5) == 0;
        double dearest =
                activities.stream().mapToDouble(work -> work.cost(0)).max().orElse(0);
        return new Costs(
                random.nextInt(3) == 0 ? between(1, 30) : 0,
                fined ? late / 10 : late,
                traits.contains(Trait.BUDGET) ? dearest + between(25, 120) : Double.POSITIVE_INFINITY,
                fined ? late * between(1, 5) : 0);
    }

    /** The due date, as a share of the critical path at the usual effort. */
    private double dueShare() {
        if (traits.contains(Trait.HOPELESS_DUE_DATE)) {
            return between(0.1, 0.55);
        }
        if (traits.contains(Trait.TIGHT_DUE_DATE)) {
            return between(0.6, 0.95);
        }
        return traits.contains(Trait.ECONOMY_EFFORTS) ? between(1, 2.6) : between(0.85, 1.4);
    }

    /** Evenly on a logarithmic scale. */
    private double between(double least, double most) {
        return least * StrictMath.pow(most / least, random.nextDouble());
    }
}
