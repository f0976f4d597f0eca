package dev.hasten.controller.admission;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Member;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.PoolObserver;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Method;
import dev.hasten.solver.admission.AdmissionModel;
import dev.hasten.solver.admission.AdmissionPolicy;
import dev.hasten.solver.admission.Backlog;
import dev.hasten.solver.admission.Desk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows a bottleneck under an {@link AdmissionPolicy}. An order has one piece of work, whatever its events call that.
 */
public final class AdmissionObserver implements PoolObserver {
    public static final String ACCEPT = "accept";
    static final String PLAN = "plan";
    static final String OVERTIME = "overtime";
    public static final String NORMAL = "normal";
    static final String WORK = "work";

    private static final String PACE = "pace";

    private final AdmissionPolicy policy;
    private final AdmissionModel model;
    private final List<String> families;
    private final Set<String> names = new LinkedHashSet<>();

    public AdmissionObserver(AdmissionPolicy policy) {
        this.policy = policy;
        model = policy.model();
        families = model.families().stream().map(AdmissionModel.Family::id).toList();
        names.addAll(families);
        model.types().forEach(type -> names.add(type.id()));
    }

    @Override
    public @Nullable String objection(Event event) {
        return Objections.inPool(model, event, names);
    }

    @Override
    public Member member(Facts facts, long now) {
        Collection<Reports> reports = facts.allReports();
        long ended = reports.stream()
                .mapToLong(own -> Math.max(own.completed(), own.skipped()))
                .max()
                .orElse(Fact.NEVER);
        boolean begun = reports.stream().anyMatch(own -> own.firstSign() != Fact.NEVER);
        return Member.of(
                facts, Set.of(), Map.of(WORK, facts.opened()), begun ? Set.of(WORK) : Set.of(), ended, Fact.FOREVER);
    }

    /** An order's type, or -1 while only its family is known. */
    private int knownType(Member member) {
        int family = families.indexOf(member.firstType());
        if (family < 0 && families.contains(member.type())) {
            return -1;
        }
        // Types of different families may share an id, so the order's own family is searched first.
        return IntStream.concat(
                        model.typesOf(family), IntStream.range(0, model.types().size()))
                .filter(type -> model.types().get(type).id().equals(member.type()))
                .findFirst()
                .orElse(-1);
    }

    /** An order's type. While that is unknown, the commonest type of its family. */
    private int likeliestType(Member member) {
        int known = knownType(member);
        return known >= 0
                ? known
                : model.typesOf(Math.max(0, families.indexOf(member.type())))
                        .boxed()
                        .max(Comparator.comparingDouble(
                                type -> model.types().get(type).arrivalRate()))
                        .orElseThrow();
    }

    @Override
    public Plan decide(Floor floor) {
        BinaryOperator<String> told = floor.told();
        List<Member> undecided = new ArrayList<>();
        List<Member> waiting = new ArrayList<>();
        List<Command> commands = new ArrayList<>();
        for (Member member : floor.members()) {
            String inForce = told.apply(member.order(), WHOLE_ORDER);
            if (!member.isUnderWay() && (floor.fresh().contains(member.order()) || inForce.equals(PLAN))) {
                undecided.add(member);
            } else {
                waiting.add(member);
                if (inForce.equals(ACCEPT)) {
                    commands.add(command(member, WHOLE_ORDER, ACCEPT));
                }
            }
        }
        Predicate<Member> toldToStart =
                member -> told.apply(member.order(), WORK).equals(Command.START);
        Member serving = inService(waiting, floor.obeyed() ? toldToStart : member -> false);
        waiting.remove(serving);
        for (Member member : undecided) {
            String verdict =
                    verdict(member, backlog(waiting, serving), floor.fresh().contains(member.order()));
            commands.add(command(member, WHOLE_ORDER, verdict));
            if (verdict.equals(ACCEPT)) {
                waiting.add(member);
            }
        }
        if (serving == null && !waiting.isEmpty()) {
            serving = nextToStart(waiting);
            waiting.remove(serving);
        }
        commands.addAll(workCommands(waiting, serving, toldToStart));
        return new Plan(
                commands,
                (waiting.size() < model.maxOrders() ? Method.EXACT : Method.APPROXIMATE).toString(),
                new Figures().rough("longRunProfit", policy.value()).byName(),
                overloads(floor));
    }

    /** The bottleneck serves one order at a time. If work is reported on several, all of them are flagged. */
    private static List<Flag> overloads(Floor floor) {
        List<Flag> reported = floor.members().stream()
                .filter(Member::isUnderWay)
                .map(member -> new Flag(member.order(), WORK, Command.OVERLOADED))
                .toList();
        return reported.size() > 1 ? reported : List.of();
    }

    /** The oldest order on which work is reported, or else the one that is taken to have started; null if neither. */
    private static @Nullable Member inService(List<Member> accepted, Predicate<Member> takenAsStarted) {
        return Stream.concat(
                        accepted.stream().filter(Member::isUnderWay),
                        accepted.stream().filter(takenAsStarted))
                .findFirst()
                .orElse(null);
    }

    /** The oldest order of the type that the policy starts next. */
    private Member nextToStart(List<Member> waiting) {
        int type = policy.next(backlog(waiting, null));
        return waiting.stream()
                .filter(member -> likeliestType(member) == type)
                .findFirst()
                .orElseThrow();
    }

    /** Takes back each start that other work has overtaken, and gives the order in service its start and its pace. */
    private List<Command> workCommands(List<Member> waiting, @Nullable Member serving, Predicate<Member> toldToStart) {
        List<Command> commands = new ArrayList<>();
        waiting.stream()
                .filter(member -> !member.isUnderWay() && toldToStart.test(member))
                .forEach(overtaken -> commands.add(command(overtaken, WORK, Command.PAUSE)));
        if (serving == null) {
            return commands;
        }
        if (!serving.isUnderWay() || toldToStart.test(serving)) {
            commands.add(command(serving, WORK, Command.START));
        }
        if (Double.isFinite(model.overtimeCost())) {
            commands.add(command(serving, PACE, policy.overtime(backlog(waiting, serving)) ? OVERTIME : NORMAL));
        }
        return commands;
    }

    /** Whether to accept, reject or plan an order. One that is being planned stays so until its type is known. */
    private String verdict(Member member, Backlog backlog, boolean fresh) {
        if (knownType(member) >= 0) {
            return policy.accepts(backlog, knownType(member)) ? ACCEPT : REJECT;
        }
        return switch (fresh ? policy.onArrival(backlog, model.familyOf(likeliestType(member))) : Desk.Verdict.PLAN) {
            case REJECT -> REJECT;
            case ACCEPT -> ACCEPT;
            case PLAN -> PLAN;
        };
    }

    private Backlog backlog(List<Member> waiting, @Nullable Member serving) {
        return Backlog.of(
                model, waiting.stream().mapToInt(this::likeliestType), serving == null ? -1 : likeliestType(serving));
    }

    private static Command command(Member member, String activity, String action) {
        return new Command(activity, action, member.order(), null);
    }
}
