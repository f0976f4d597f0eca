package dev.hasten.controller.portfolio;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Member;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.PoolObserver;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.portfolio.PriorityRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Follows a shop under a {@link PortfolioPolicy}. Work that has been reported keeps its unit. Work that was only
 * commanded keeps its unit if one is still free.
 */
public final class PortfolioObserver implements PoolObserver {

    private final PortfolioPolicy policy;
    private final PortfolioModel model;
    private final Map<String, Integer> types = new LinkedHashMap<>();
    private final Set<String> activities = new LinkedHashSet<>();

    public PortfolioObserver(PortfolioPolicy policy) {
        this.policy = policy;
        model = policy.model();
        for (OrderType type : model.types()) {
            types.put(type.id(), types.size());
            activities.addAll(type.network().ids());
        }
    }

    @Override
    public @Nullable String objection(Event event) {
        String common = Objections.inPool(model, event, types.keySet());
        return common != null ? common : Objections.toActivity(event, model.name(), activities);
    }

    @Override
    public @Nullable String objection(Event event, Facts order) {
        String common = objection(event);
        Integer number = types.get(order.orderType());
        if (common != null || number == null) {
            return common;
        }
        OrderType type = model.types().get(number);
        return Objections.toActivity(event, type.id(), type.network().ids());
    }

    @Override
    public Member member(Facts facts, long now) {
        Integer type = types.get(facts.orderType());
        // An order whose type has left the model stays open, and gets no work.
        return type == null
                ? Member.of(facts, Set.of(), Map.of(), Set.of(), Fact.NEVER, Fact.FOREVER)
                : Member.on(model.types().get(type).network(), model.timing(), facts, now);
    }

    @Override
    public Plan decide(Floor floor) {
        List<Command> commands = new ArrayList<>();
        Map<Job, Member> jobs = admit(floor, commands);
        BinaryOperator<String> told = floor.told();
        markRunning(jobs, floor.obeyed(), told);
        boolean covered = policy.dispatcher().dispatch(model, List.copyOf(jobs.keySet()), 0);
        forEachOpen(jobs, (job, activity, member, id) -> {
            boolean runs = (job.running() & (1L << activity)) != 0;
            boolean begun = member.begun().contains(id);
            String inForce = told.apply(job.name, id);
            if (runs ? needsStart(begun, inForce) : needsPause(begun, inForce, floor.obeyed())) {
                String resource =
                        model.resources().get(job.type.resource(activity)).id();
                commands.add(new Command(id, runs ? Command.START : Command.PAUSE, job.name, resource));
            }
        });
        String method = covered ? policy.methodName() : PriorityRule.BD_GC_D.toString();
        return new Plan(commands, method, figures(), overloads(jobs));
    }

    /**
     * Flags all the reported work on each resource that has more of it than units. Nothing tells which report is the
     * wrong one. Where work may be interrupted nothing is flagged, because work that was started may have been paused.
     */
    private List<Flag> overloads(Map<Job, Member> jobs) {
        if (model.regime().preempt()) {
            return List.of();
        }
        Map<Integer, List<Flag>> byResource = new TreeMap<>();
        forEachOpen(jobs, (job, activity, member, id) -> {
            if (member.begun().contains(id)) {
                byResource
                        .computeIfAbsent(job.type.resource(activity), resource -> new ArrayList<>())
                        .add(new Flag(job.name, id, Command.OVERLOADED));
            }
        });
        return byResource.entrySet().stream()
                .filter(reported -> reported.getValue().size() > model.units(reported.getKey()))
                .flatMap(reported -> reported.getValue().stream())
                .toList();
    }

    private Map<String, Double> figures() {
        return policy.isUnstable()
                ? Map.of("unstable", 1.0)
                : new Figures().rough("longRunCost", policy.value()).byName();
    }

    /** The orders that stay in the shop, oldest first. Adds a rejection for each arrival that finds it full. */
    private Map<Job, Member> admit(Floor floor, List<Command> commands) {
        Map<Job, Member> jobs = new LinkedHashMap<>();
        long present = floor.members().stream()
                .filter(member -> !isArriving(member, floor))
                .count();
        for (Member member : floor.members()) {
            if (isArriving(member, floor) && present++ >= model.regime().maxOrders()) {
                commands.add(new Command(WHOLE_ORDER, REJECT, member.order(), null));
            } else if (types.containsKey(member.type())) {
                jobs.put(job(member, floor.now()), member);
            }
        }
        return jobs;
    }

    /** Marks the reported work as running. If commands are obeyed, commanded work then takes the units left. */
    private void markRunning(Map<Job, Member> jobs, boolean obeyed, BinaryOperator<String> told) {
        int[] busy = new int[model.resources().size()];
        forEachOpen(jobs, (job, activity, member, id) -> {
            if (member.begun().contains(id)) {
                run(job, activity, busy);
            }
        });
        forEachOpen(jobs, (job, activity, member, id) -> {
            int resource = job.type.resource(activity);
            if (obeyed && told.apply(job.name, id).equals(Command.START) && busy[resource] < model.units(resource)) {
                run(job, activity, busy);
            }
        });
    }

    /** Whether work that is to run has a start in force. Work that began unasked needs none. */
    private boolean needsStart(boolean begun, String inForce) {
        boolean resumes = model.regime().preempt() && !inForce.isEmpty();
        return !begun || resumes || inForce.equals(Command.START);
    }

    /** Whether work that is not to run has a pause in force. It needs one if it may be under way. */
    private static boolean needsPause(boolean begun, String inForce, boolean obeyed) {
        return begun || (obeyed && !inForce.isEmpty());
    }

    private static boolean isArriving(Member member, Floor floor) {
        return floor.fresh().contains(member.order()) && !member.isUnderWay();
    }

    private static void run(Job job, int activity, int[] busy) {
        if ((job.waiting() & (1L << activity)) != 0) {
            job.run(activity, true);
            busy[job.type.resource(activity)]++;
        }
    }

    private interface OpenActivity {
        void visit(Job job, int activity, Member member, String id);
    }

    private static void forEachOpen(Map<Job, Member> jobs, OpenActivity visitor) {
        jobs.forEach((job, member) -> BitSet.valueOf(new long[] {job.open()}).stream()
                .forEach(activity ->
                        visitor.visit(job, activity, member, job.type.network().id(activity))));
    }

    /** A pool's order as a job, whose times are in periods from now. */
    private Job job(Member member, long now) {
        Timing timing = model.timing();
        Job job = new Job(
                member.order(),
                model,
                requireNonNull(types.get(member.type())),
                timing.periods(now, member.opened()),
                member.due() == Fact.NEVER ? Double.NaN : timing.periods(now, member.due()));
        Network network = job.type.network();
        Arrays.stream(network.order())
                .filter(activity -> member.finished().contains(network.id(activity)))
                .forEach(activity -> job.finish(activity, 0));
        Arrays.setAll(
                job.ready, activity -> timing.periods(now, member.open().getOrDefault(network.id(activity), now)));
        return job;
    }
}
