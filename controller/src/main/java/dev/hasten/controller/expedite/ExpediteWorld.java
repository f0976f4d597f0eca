package dev.hasten.controller.expedite;

import dev.hasten.controller.replay.World;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Options;
import dev.hasten.solver.expedite.SimulatedOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Orders sampled from an expediting model. They report at each period's end, and work as they were last commanded. */
public final class ExpediteWorld implements World {
    private final ExpeditePolicy policy;
    private final ExpediteModel model;
    private final Scenario scenario;
    private final Map<String, Order> open = new LinkedHashMap<>();
    private final Performance.Tally tally = new Performance.Tally();
    private final boolean shared;
    private int opened;
    private long periods = -1;

    public ExpediteWorld(ExpeditePolicy policy, Scenario scenario) {
        this(policy, scenario, false);
    }

    /**
     * Simulated orders on which people may report too, as in the demo. Their reports can bring commands that do not fit
     * the simulated order, which then follows the policy instead.
     */
    public static World shared(ExpeditePolicy policy, Scenario scenario) {
        return new ExpediteWorld(policy, scenario, true);
    }

    private ExpediteWorld(ExpeditePolicy policy, Scenario scenario, boolean shared) {
        this.shared = shared;
        this.policy = policy;
        model = policy.model();
        this.scenario = scenario;
    }

    @Override
    public List<Event> advance() {
        List<Event> events = new ArrayList<>();
        open.values().forEach(order -> order.reportEfforts(events));
        periods++;
        open.values().forEach(order -> order.work(events));
        for (int i = 0; i < scenario.ordersPerPeriod() && opened < scenario.orders(); i++) {
            Order order = new Order(scenario.name(opened), new SimulatedOrder(model, scenario.seed(), opened++));
            events.add(order.event(EventType.OPENED).with("model", model.name()).build());
            open.put(order.name, order);
        }
        open.values().stream().filter(order -> order.sample.finished()).forEach(order -> order.sample.addTo(tally));
        open.values().removeIf(order -> order.sample.finished());
        return events;
    }

    private Instant now() {
        return Instant.ofEpochMilli(
                model.timing().after(scenario.start().toEpochMilli(), (double) Math.max(0, periods)));
    }

    @Override
    public Instant reviewTime() {
        Timing timing = model.timing();
        return Instant.ofEpochMilli(timing.real(
                timing.working(now().toEpochMilli()) + timing.settle().toMillis()));
    }

    @Override
    public void obey(Decision decision) {
        Order order = open.get(decision.snapshot().order());
        for (Command command : decision.commands()) {
            int activity = model.network().indexOf(command.activity());
            if (order != null
                    && !command.action().equals(Command.CHASE)
                    && !command.action().equals(Command.WITHDRAW)) {
                order.commanded[activity] = model.activity(activity).options().named(command.action());
            }
        }
    }

    @Override
    public boolean ended() {
        return open.isEmpty() && opened == scenario.orders();
    }

    @Override
    public Performance result() {
        return tally.result(Performance.OURS);
    }

    private final class Order {
        final String name;
        final SimulatedOrder sample;
        final int[] commanded = model.emptyPlan();
        private final int[] reported = model.emptyPlan();
        private final BitSet started = new BitSet();
        private int events;

        Order(String name, SimulatedOrder sample) {
            this.name = name;
            this.sample = sample;
        }

        void reportEfforts(List<Event> out) {
            int[] state = sample.state();
            int[] working = model.open(state);
            for (int activity : working) {
                Options options = model.activity(activity).options();
                commanded[activity] =
                        options.isUpgraded(state[activity]) ? options.usual(state[activity]) : commanded[activity];
            }
            if (!model.allows(state, commanded)
                    || Arrays.stream(working).anyMatch(activity -> commanded[activity] == ExpediteModel.IDLE)) {
                if (!shared) {
                    throw new IllegalStateException("The commands for " + name + " do not fit its open activities.");
                }
                System.arraycopy(policy.plan(state, sample.periodsLeft()), 0, commanded, 0, commanded.length);
            }
            for (int activity : working) {
                Options options = model.activity(activity).options();
                if (commanded[activity] != reported[activity] && !options.isUpgraded(state[activity])) {
                    reported[activity] = commanded[activity];
                    out.add(event(EventType.EFFORT, activity)
                            .with("effort", options.name(commanded[activity], state[activity]))
                            .build());
                }
                // A duration that includes a wait does not say when the work starts.
                boolean waits = model.predictors()
                        .onceStarted()
                        .containsKey(model.network().id(activity));
                if (!started.get(activity) && options.moves(commanded[activity], state[activity]) && !waits) {
                    started.set(activity);
                    out.add(event(EventType.STARTED, activity).build());
                }
            }
        }

        void work(List<Event> out) {
            int[] before = sample.state();
            sample.work(commanded);
            int[] after = sample.state();
            for (int number : model.open(before)) {
                Activity activity = model.activity(number);
                if (after[number] == activity.finished()) {
                    out.add(event(EventType.COMPLETED, number).build());
                    commanded[number] = ExpediteModel.IDLE;
                } else if (activity.duration() == null
                        && activity.options().isEffort(commanded[number])
                        && activity.efforts().get(commanded[number]).moves(before[number])) {
                    out.add(event(EventType.PROGRESS, number)
                            .with("done", after[number])
                            .with("of", activity.length())
                            .build());
                }
            }
        }

        private Event.Builder event(EventType type, int activity) {
            return event(type).with("activity", model.activity(activity).id());
        }

        Event.Builder event(EventType type) {
            return Event.of(now(), name, type).with("id", "e" + ++events);
        }
    }
}
