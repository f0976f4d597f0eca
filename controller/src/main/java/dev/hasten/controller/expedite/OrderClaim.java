package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.CapacityChoice;
import dev.hasten.controller.tracking.Claimant;
import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.schemas.Use;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Options;
import dev.hasten.solver.expedite.shared.Requests;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An expediting order's needs for shared capacity. */
final class OrderClaim implements Claimant {
    private final ExpediteModel model;
    private final TakenCapacity taken;
    private final @Nullable Open open;

    /**
     * What an open order can choose from, as if it were alone.
     */
    record Open(OwnPosition position, PlanChooser advice, OrderProblems problems) {}

    /** For a finished order, {@code open} is null. */
    OrderClaim(ExpediteModel model, TakenCapacity taken, @Nullable Open open) {
        this.model = model;
        this.taken = taken;
        this.open = open;
    }

    @Override
    public boolean mayNeed() {
        return open != null && IntStream.range(0, model.network().size()).anyMatch(this::canTake);
    }

    @Override
    public Set<String> contested() {
        if (open == null) {
            return Set.of();
        }
        return Arrays.stream(open.position.policy.model().open(open.position.state))
                .filter(this::canTake)
                .mapToObj(model.network()::id)
                .collect(Collectors.toSet());
    }

    /** Whether an activity that is not finished has an option that takes shared capacity. */
    private boolean canTake(int number) {
        OwnPosition position = requireNonNull(open).position;
        ExpediteModel own = position.policy.model();
        Options options = own.activity(number).options();
        return position.state[number] < own.activity(number).finished()
                && IntStream.range(0, options.count())
                        .anyMatch(option -> Requests.isShared(own, number, option)
                                && options.allows(option, position.state[number]));
    }

    @Override
    public Map<String, Integer> unitsOf(String activity, String action) {
        return taken.unitsOf(model.network().indexOf(activity), action);
    }

    @Override
    public List<Use> taken(Map<String, String> plan, boolean shadow) {
        return taken.under(plan, shadow);
    }

    @Override
    public long nextRelease() {
        return taken.nextRelease();
    }

    @Override
    public boolean isBought(String activity) {
        return taken.purchase(model.network().indexOf(activity)) != null;
    }

    @Override
    public List<CapacityChoice> choices(Map<String, String> kept) {
        OwnPosition position = requireNonNull(open).position;
        ExpediteModel own = position.policy.model();
        if (own.open(position.state).length == 0) {
            return List.of();
        }
        List<ExpeditePolicy.Choice> plans = plans(open.advice.keeping(kept));
        plans = plans.isEmpty() ? plans(open.advice.keeping(Map.of())) : plans;
        return plans.stream()
                .map(choice -> new CapacityChoice(uses(own, choice.plan()), choice.expectedCost()))
                .toList();
    }

    private List<ExpeditePolicy.Choice> plans(ExpeditePolicy.Allowed possible) {
        OwnPosition position = requireNonNull(open).position;
        Requests.Chooser chooser = Requests.Chooser.of(position.policy, position.state, position.periodsLeft);
        return Requests.plans(
                position.policy.model(),
                position.state,
                allowed -> chooser.best(
                        (activity, option) -> possible.test(activity, option) && allowed.test(activity, option)));
    }

    private List<Use> uses(ExpediteModel own, int[] plan) {
        int[] request = Requests.requestOf(own, plan);
        return IntStream.range(0, request.length)
                .filter(number -> request[number] != ExpediteModel.IDLE)
                .mapToObj(number -> {
                    String action = own.activity(number).options().name(request[number], 0);
                    return new Use(own.network().id(number), action, taken.unitsOf(number, action), Use.Basis.WANTED);
                })
                .toList();
    }

    @Override
    public PackedBytes position() {
        return requireNonNull(open).problems.pack(open.position);
    }
}
