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
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Follows a shop under a {@link PortfolioPolicy}. Work that is reported goes before work that was only ordered. */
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
        BinaryOperator<String> told = floor.told();
        int[] busy = new int[model.resources().size()];
        forEachOpen(
                jobs,
                (job, activity, member, id) -> run(job, activity, member.begun().contains(id), busy));
        forEachOpen(
                jobs,
                (job, activity, member, id) -> run(
                        job,
                        activity,
                        floor.obeyed()
                                && told.apply(job.name, id).equals(Command.START)
                                && busy[job.type.resource(activity)] < model.units(job.type.resource(activity)),
                        busy));
        boolean covered = policy.dispatcher().dispatch(model, List.copyOf(jobs.keySet()), 0);
        forEachOpen(jobs, (job, activity, member, id) -> {
            boolean runs = (job.running() & (1L << activity)) != 0;
            boolean begun = member.begun().contains(id);
            boolean ordered = !told.apply(job.name, id).isEmpty();
            // Work that began unasked needs no command, and work that may be under way must be told to stop.
            if (runs
                    ? !begun
                            || (ordered
                                    && (model.regime().preempt()
                                            || told.apply(job.name, id).equals(Command.START)))
                    : begun || (ordered && floor.obeyed())) {
                commands.add(new Command(
                        id,
                        runs ? Command.START : Command.PAUSE,
                        job.name,
                        model.resources().get(job.type.resource(activity)).id()));
            }
        });
        return new Plan(commands, covered ? policy.methodName() : PriorityRule.BD_GC_D.toString(), figures());
    }

    private Map<String, Double> figures() {
        return policy.isUnstable()
                ? Map.of("unstable", 1.0)
                : new Figures().rough("longRunCost", policy.value()).byName();
    }

    private static boolean isArriving(Member member, Floor floor) {
        return floor.fresh().contains(member.order()) && !member.isUnderWay();
    }

    private static void run(Job job, int activity, boolean runs, int[] busy) {
        if (runs && (job.waiting() & (1L << activity)) != 0) {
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

    /** With its times in periods from now. */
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
