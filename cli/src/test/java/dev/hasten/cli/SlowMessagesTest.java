package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.engine.WakeUps;
import dev.hasten.controller.runtime.OrderRuntime;
import dev.hasten.controller.runtime.OrderStore;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Policy;
import dev.hasten.solver.SolveOptions;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Live orders and their pool, with every message between them held up for a random time, and every entry stored as
 * bytes. People report, decline, approve and cancel at random.
 */
@Tag("slow")
class SlowMessagesTest {
    private static final String MODEL = """
            {name: m, kind: expedite, period: 1h, due: 5, pause: false, typical: {value: 100}, %s
             shared: {crew: 2, van: 1},
             costs: {late: {value: 1}}, efforts: [{name: usual, cost: 0, progress: {0: 1, 1: 2}},
               {name: rush, cost: 10, progress: 2, uses: {crew: 1}},
               {name: storm, cost: 45, progress: 3, uses: {crew: 2}}],
             activities: [{id: cut, length: 4}, {id: weld, length: 3}, {id: ship, after: [cut, weld], duration: 4,
               efforts: [{name: usual, cost: 0, progress: 1}],
               upgrades: [{name: van, fee: 50, duration: 1, until: 2, uses: {van: 1}}]}]}
            """;
    private static final long HOUR = 3_600_000;
    private static final int ORDERS = 9;
    private static final Origin ORIGIN = new Origin("test", new byte[0]);

    private final Map<String, byte[]> stored = new HashMap<>();
    private final WakeUps wakeUps = new WakeUps();
    private final Queue<Message> onTheWay =
            new PriorityQueue<>(Comparator.comparingLong(Message::arrives).thenComparingLong(Message::number));
    private final Map<String, Long> lastArrival = new HashMap<>();
    private final Map<String, Snapshot> latest = new TreeMap<>();
    private final Map<String, Long> vans = new HashMap<>();
    private final Set<String> opened = new HashSet<>();
    private Snapshot pool;
    private OrderRuntime runtime;
    private Random random;
    private long now = Instant.parse("2026-03-02T08:00:00Z").toEpochMilli();
    private long messages;
    private int handovers;

    private record Message(long arrives, long number, Event event) {}

    private final OrderStore store = new OrderStore() {
        @Override
        public SavedOrder get(String key) {
            return stored.containsKey(key) ? SavedOrder.decode(key, stored.get(key)) : null;
        }

        @Override
        public void replace(String key, SavedOrder before, SavedOrder after) {
            stored.compute(key, (same, old) -> after == null ? null : after.encode());
        }

        @Override
        public WakeUps wakeUps() {
            return wakeUps;
        }
    };

    @ParameterizedTest
    @CsvSource({
        "1, ''",
        "2, ''",
        "3, 'approveAbove: 40,'",
        "4, 'approveAbove: 5,'",
        "5, 'confirm: true,'",
        "6, 'settle: 10m,'"
    })
    void commandsStayWithinTheCapacityAndAllIsGivenBackInTheEnd(int seed, String fields) {
        random = new Random(seed);
        Policy policy = Models.parse(MODEL.formatted(fields), "m.yaml").solve(SolveOptions.defaults());
        runtime = new OrderRuntime(
                Catalog.of(List.of(Kinds.name(policy))), Settings.LIVE, store, () -> now, this::publish);
        for (int step = 0; step < 240; step++) {
            runUntil(now + (random.nextInt(3) == 0 ? random.nextInt(2000) : random.nextLong(HOUR / 5)));
            if (step % 20 == 0 && latest.containsKey("PO-" + (step / 20 - 1))) {
                runtime.accept(
                        event("PO-" + (step / 20 - 1), EventType.CANCELLED).build(), ORIGIN);
            }
            act("PO-" + (step / 20 + random.nextInt(ORDERS)));
        }
        runUntil(now + HOUR / 6);
        assertThat(handovers).isGreaterThan(2);
        for (String order : List.copyOf(latest.keySet())) {
            runtime.accept(event(order, EventType.CANCELLED).build(), ORIGIN);
        }
        runUntil(now + 2 * HOUR);

        assertThat(pool.capacity())
                .extracting(one -> one.inUse() + one.waitingOrders())
                .containsExactly(0, 0);
        assertThat(stored.keySet()).filteredOn(Keys::isShared).containsExactly(Keys.ofSharedPool("P"));
    }

    private Event.Builder event(String order, EventType type) {
        return Event.of(Instant.ofEpochMilli(now), order, type);
    }

    private void act(String order) {
        Snapshot known = latest.get(order);
        if (opened.add(order)) {
            runtime.accept(
                    event(order, EventType.OPENED)
                            .with("model", "m")
                            .with("pool", "P")
                            .with("labels", Map.of("value", 50 + random.nextInt(400)))
                            .build(),
                    ORIGIN);
        } else if (known != null && known.phase() == Phase.OPEN) {
            List<String> open = List.copyOf(known.state().keySet());
            String activity = open.get(random.nextInt(open.size()));
            String dear = activity.equals("ship") ? "van" : "rush";
            Event.Builder event = switch (random.nextInt(14)) {
                case 0 -> event(order, EventType.DECLINED).with("effort", dear);
                case 1 -> event(order, EventType.EFFORT).with("effort", activity.equals("ship") ? "usual" : dear);
                case 2, 3 ->
                    event(order, EventType.EFFORT).with("effort", known.plan().getOrDefault(activity, "usual"));
                case 4, 5 ->
                    event(order, EventType.APPROVED)
                            .with(
                                    "effort",
                                    known.proposals().stream()
                                            .filter(one -> one.activity().equals(activity))
                                            .map(Command::action)
                                            .findFirst()
                                            .orElse(dear));
                case 6, 7 -> event(order, EventType.PROGRESS).with("percent", 50);
                case 8, 9, 10 ->
                    event(order, EventType.CHANGED).with("labels", Map.of("value", 50 + random.nextInt(2000)));
                default -> event(order, EventType.COMPLETED);
            };
            runtime.accept(event.with("activity", activity).build(), ORIGIN);
        }
    }

    private void runUntil(long end) {
        while (true) {
            long arrival = onTheWay.isEmpty() ? Long.MAX_VALUE : onTheWay.element().arrives;
            now = Math.max(now, Math.min(end, Math.min(arrival, wakeUps.earliest())));
            if (arrival <= now) {
                runtime.accept(onTheWay.remove().event, ORIGIN);
            } else if (runtime.wakeUpTo(now, 1) == 0) {
                return;
            }
        }
    }

    /** Messages between two entries keep their order, as on a partition. One in ten takes longer than anyone waits. */
    private void publish(String key, SavedOrder before, Step step) {
        assertThat(step.rejections()).isEmpty();
        for (Event event : step.passedOn()) {
            long delay = random.nextInt(10) == 0 ? random.nextInt(150_000) : random.nextInt(500);
            long arrives = lastArrival.merge(Keys.name(key) + ">" + event.key(), now + delay, Math::max);
            onTheWay.add(new Message(arrives, messages++, Events.parse(Json.tree(event), null)));
        }
        step.statuses().stream()
                .flatMap(Optional::stream)
                .map(Status::snapshot)
                .filter(status -> !status.capacity().isEmpty())
                .forEach(status -> pool = status);
        step.decisions().forEach(this::check);
    }

    private void check(Decision decision) {
        Snapshot order = decision.snapshot();
        latest.put(order.order(), order);
        handovers += order.sharing() != null && order.sharing().lostPlace() ? 1 : 0;
        long crews = latest.values().stream()
                .flatMap(one -> one.plan().values().stream())
                .mapToLong(action -> List.of("rush", "storm").indexOf(action) + 1)
                .sum();
        assertThat(crews).as("crews at %s", order.time()).isLessThanOrEqualTo(2);

        // A purchase that was declined, or that the order went on or was cancelled without, did not take the van.
        vans.keySet()
                .removeIf(name -> latest.get(name).phase() != Phase.FINISHED
                        && !"van".equals(latest.get(name).plan().get("ship")));
        if (decision.commands().stream().anyMatch(command -> command.action().equals("van"))) {
            vans.remove(order.order());
            assertThat(vans.values()).as("vans at %s", order.time()).allMatch(bought -> now - bought >= HOUR - 65_000);
            vans.put(order.order(), now);
        }
    }
}
