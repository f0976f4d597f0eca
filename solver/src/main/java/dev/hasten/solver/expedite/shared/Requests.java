package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What an order can ask of its pool in one period. A <i>request</i> is the part of a plan that takes shared capacity.
 */
public final class Requests {
    /** With more combinations than this, only parts of the best plan are asked for. */
    private static final int MOST_COMBINATIONS = 16;

    /** The most activities in one request, which has to fit in a message. */
    private static final int MOST_ACTIVITIES = 200;

    private Requests() {}

    /** Finds the best plan that is made of allowed options. */
    @FunctionalInterface
    public interface Chooser {
        Optional<ExpeditePolicy.Choice> best(ExpeditePolicy.Allowed allowed);

        /** The chooser that asks a policy about one state. */
        static Chooser of(ExpeditePolicy policy, int[] state, int periodsLeft) {
            return allowed ->
                    policy.choices(state, periodsLeft, allowed, 1).stream().findFirst();
        }
    }

    /** For each request that an order could make, its best plan with just that. */
    public static List<ExpeditePolicy.Choice> plans(ExpediteModel model, int[] state, Chooser chooser) {
        return candidates(model, state, chooser).stream()
                .flatMap(request -> chooser.best(exactly(model, request)).stream())
                .toList();
    }

    private static List<int[]> candidates(ExpediteModel model, int[] state, Chooser chooser) {
        List<int[]> requests = new ArrayList<>(List.of(model.emptyPlan()));
        for (int activity : model.open(state)) {
            Options options = model.activity(activity).options();
            int without = requests.size();
            for (int option = 0; option < options.count(); option++) {
                if (!isShared(model, activity, option) || !options.allows(option, state[activity])) {
                    continue;
                }
                for (int i = 0; i < without; i++) {
                    int[] request = requests.get(i).clone();
                    request[activity] = option;
                    requests.add(request);
                }
            }
            if (requests.size() > MOST_COMBINATIONS) {
                return partsOfTheBest(model, state, chooser);
            }
        }
        return requests;
    }

    /**
     * Growing parts of the best plan's request, beginning with the empty request. The activities with the longest
     * chains ahead of them are added first.
     */
    private static List<int[]> partsOfTheBest(ExpediteModel model, int[] state, Chooser chooser) {
        int[] best = requestOf(
                model,
                chooser.best(ExpeditePolicy.Allowed.ALL)
                        .map(ExpeditePolicy.Choice::plan)
                        .orElseGet(model::emptyPlan));
        double[] tails =
                model.network().tails(activity -> model.activity(activity).meanPeriods(state[activity]));
        List<Integer> using = IntStream.range(0, best.length)
                .filter(activity -> best[activity] != ExpediteModel.IDLE)
                .boxed()
                .sorted(Comparator.comparingDouble(activity -> -tails[activity]))
                .limit(MOST_ACTIVITIES)
                .toList();
        List<int[]> requests = new ArrayList<>();
        int[] part = model.emptyPlan();
        for (int count = 0; count < using.size(); count++) {
            if (count < MOST_COMBINATIONS / 2 || Integer.bitCount(count) == 1) {
                requests.add(part.clone());
            }
            part[using.get(count)] = best[using.get(count)];
        }
        requests.add(part);
        return requests;
    }

    /** Whether an option takes shared capacity. */
    public static boolean isShared(ExpediteModel model, int activity, int option) {
        Map<String, Integer> uses = model.activity(activity).options().uses(option);
        return !uses.isEmpty()
                && !Collections.disjoint(
                        uses.keySet(), model.capacities().shared().keySet());
    }

    /** The part of a plan that takes shared capacity. */
    public static int[] requestOf(ExpediteModel model, int[] plan) {
        int[] request = plan.clone();
        Arrays.setAll(
                request,
                activity -> plan[activity] != ExpediteModel.IDLE && isShared(model, activity, plan[activity])
                        ? plan[activity]
                        : ExpediteModel.IDLE);
        return request;
    }

    /** Allows only the plans whose request is the given one. */
    public static ExpeditePolicy.Allowed exactly(ExpediteModel model, int[] request) {
        return (activity, option) -> request[activity] == ExpediteModel.IDLE
                ? !isShared(model, activity, option)
                : option == request[activity];
    }

    /** The units of shared capacity that a plan or a request takes. */
    public static Map<String, Integer> sharedUnits(ExpediteModel model, int[] plan) {
        Map<String, Integer> units = new TreeMap<>(model.uses(plan));
        units.keySet().retainAll(model.capacities().shared().keySet());
        return units;
    }
}
