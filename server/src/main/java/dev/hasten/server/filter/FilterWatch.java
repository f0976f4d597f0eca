package dev.hasten.server.filter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.view.KindView;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.RepeatingThread;
import dev.hasten.schemas.Command;
import dev.hasten.server.index.Index;
import dev.hasten.server.index.StatusFilter;
import dev.hasten.solver.Policy;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Repeats a {@link FilterCheck} against a running controller's models and orders, until every value is judged. */
public final class FilterWatch implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofSeconds(5);
    private static final int SAMPLED_ORDERS = 1000;

    /** What a model with efforts commands, beside its own efforts and upgrades. */
    private static final Set<String> BESIDE_EFFORTS = Set.of(Command.CHASE, Command.WITHDRAW, Command.PAUSE, "wait");

    /** What the kinds without efforts command. Their users do not name any actions. */
    private static final Set<String> WITHOUT_EFFORTS = Set.of(
            Command.CHASE,
            Command.START,
            Command.PAUSE,
            Command.BOOK,
            Command.MOVE,
            "abandon",
            "alert",
            "clear",
            "accept",
            "reject",
            "plan",
            "overtime",
            "normal");

    private final RepeatingThread thread;

    /** Starts checking on a thread of its own. */
    public FilterWatch(
            List<WrittenFilters> filters,
            PolicyTopic policies,
            PolicyCache policyCache,
            Index index,
            Consumer<String> warnings) {
        FilterCheck check = new FilterCheck(filters, warnings);
        KnownNames known = new LiveNames(policies, policyCache, index);
        Runnable step = () -> {
            if (!check.isDone()) {
                check.compareWith(known);
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        };
        thread = new RepeatingThread("check of the filters", step, () -> {});
    }

    /** The actions that a policy can command. Empty for a process of states, whose view does not list its actions. */
    private static Optional<Set<String>> actionsOf(Policy policy) {
        KindView view = Analyses.view(policy);
        if (view.hasStates()) {
            return Optional.empty();
        }
        if (!view.hasEfforts()) {
            return Optional.of(WITHOUT_EFFORTS);
        }
        Set<String> actions = new HashSet<>(BESIDE_EFFORTS);
        for (int activity = 0; activity < policy.model().network().size(); activity++) {
            actions.addAll(view.part(activity).efforts());
        }
        return Optional.of(actions);
    }

    private record LiveNames(PolicyTopic policies, PolicyCache policyCache, Index index) implements KnownNames {
        @Override
        public Set<String> models() {
            return policies.active().keySet();
        }

        @Override
        public Optional<Set<String>> actions(String model) {
            return Optional.ofNullable(policies.active().get(model))
                    .flatMap(active -> policyCache.ifThere(active.policy()))
                    .flatMap(named -> actionsOf(named.policy()));
        }

        /** An index that is still catching up would make right values look wrong, so it counts as empty. */
        @Override
        public List<JsonNode> someOrders() {
            if (index.trouble().isPresent()) {
                return List.of();
            }
            return index.statuses(null, SAMPLED_ORDERS, StatusFilter.NONE).items();
        }

        @Override
        public boolean anyOrderHas(List<String> path, String value) {
            StatusFilter filter = StatusFilter.NONE.with(path, value);
            Index.Slice page = index.statuses(null, 1, filter);
            while (page.items().isEmpty() && page.next() != null) {
                page = index.statuses(page.next(), 1, filter);
            }
            return !page.items().isEmpty();
        }
    }

    @Override
    public void close() {
        thread.close();
    }
}
