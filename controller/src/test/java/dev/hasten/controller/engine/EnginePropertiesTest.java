package dev.hasten.controller.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.replay.ClosedLoop;
import dev.hasten.controller.replay.World;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EnginePropertiesTest {
    private static final ExpeditePolicy POLICY = Shop.policy(Shop.DAILY);
    private static final NamedPolicy NAMED = Kinds.name(POLICY);
    private static final Settings SHADOW = Settings.HISTORY.inShadow();

    /** Events of every type on a coarse grid of times, so that many coincide. */
    private static List<Event> randomLog(Random random) {
        Shop source = new Shop(SHADOW, NAMED);
        List<Event> log = new ArrayList<>(List.of(source.event(0, EventType.OPENED, "model", "shop")));
        int size = 2 + random.nextInt(25);
        while (log.size() < size) {
            EventType type = EventType.values()[random.nextInt(EventType.RETRACTED.ordinal() + 1)];
            Activity activity = POLICY.model().activity(random.nextInt(5));
            String effort = activity.efforts().isEmpty()
                    ? "none"
                    : activity.efforts().get(random.nextInt(2)).name();
            if (type != EventType.CANCELLED || random.nextInt(4) == 0) {
                log.add(source.event(
                        random.nextInt(16) / 2.0,
                        type,
                        "model",
                        "shop",
                        "activity",
                        activity.id(),
                        "effort",
                        effort,
                        "percent",
                        20 * random.nextInt(7),
                        "due",
                        Shop.day(random.nextInt(20)),
                        "retracts",
                        "e" + (2 + random.nextInt(size))));
            }
        }
        return log;
    }

    private static Shop fed(List<Event> log, Settings settings) {
        Shop shop = new Shop(settings, NAMED);
        log.forEach(event ->
                shop.deliver(event, Duration.between(Shop.START, event.time()).toHours() / 24.0));
        return shop.until(9);
    }

    private static List<?> outcome(Shop shop) {
        Status status = shop.status(9);
        Snapshot order = status.snapshot();
        return Arrays.asList(
                order.phase(),
                order.state(),
                order.periodsLeft(),
                order.figures(),
                order.flags(),
                order.plan(),
                order.ended(),
                status.bestPlan(),
                status.assumed());
    }

    @Property(tries = 2000, seed = "1")
    void shufflingAndRepeatingALogChangesNoFinalState(@ForAll long seed) {
        Random random = new Random(seed);
        List<Event> log = randomLog(random);
        List<Event> disorderly = new ArrayList<>(log);
        log.stream().filter(event -> random.nextBoolean()).forEach(disorderly::add);
        Collections.shuffle(disorderly, random);
        log.sort(Comparator.comparing(Event::time));
        assertThat(outcome(fed(disorderly, SHADOW))).isEqualTo(outcome(fed(log, SHADOW)));
    }

    @Property(tries = 1000, seed = "2")
    void decisionsAreNumberedAffordableAndAddUpToThePlan(@ForAll long seed) {
        List<Event> log = randomLog(new Random(seed));
        log.sort(Comparator.comparing(Event::time));
        List<Decision> decisions = fed(log, Settings.HISTORY).decisions;
        ExpediteModel model = POLICY.model();
        Map<String, String> commanded = new HashMap<>();
        for (int i = 0; i < decisions.size(); i++) {
            Snapshot order = decisions.get(i).snapshot();
            decisions.get(i).commands().stream()
                    .filter(command -> !command.action().equals(Command.CHASE))
                    .forEach(command -> commanded.put(command.activity(), command.action()));
            assertThat(order.sequence()).isEqualTo(i + 1);
            assertThat(commanded).containsAllEntriesOf(order.plan());
            int[] plan = model.emptyPlan();
            order.plan()
                    .forEach((id, effort) -> plan[model.network().indexOf(id)] =
                            model.activity(model.network().indexOf(id)).effortNamed(effort));
            assertThat(model.cost(plan)).isLessThanOrEqualTo(model.costs().budget());
        }
        Settings withStatuses =
                new Settings(Settings.Clock.EVENTS, false, true, SHADOW.keepEnded(), SHADOW.keepSilent());
        assertThat(fed(log, withStatuses).decisions).isEqualTo(decisions);
    }

    @Test
    void ordersThatObeyTheEngineCostWhatTheSolverSays() {
        int orders = 5000;
        Performance loop = ClosedLoop.run(POLICY, new World.Scenario(orders, 100, 7, Shop.START), event -> {});
        double late = POLICY.forecast(new int[5], 9).lateChance();
        assertThat(loop.runs()).isEqualTo(orders);
        assertThat(loop.mean()).isCloseTo(POLICY.value(), within(2.58 * loop.standardError()));
        assertThat(loop.lateShare()).isCloseTo(late, within(2.58 * Math.sqrt(late * (1 - late) / orders)));
        assertThat(loop.mean())
                .isCloseTo(POLICY.compare(orders, 7, Progress.NONE).get(0).mean(), within(1e-9));
    }

    @Test
    void stateFromANewerFormatIsRefusedByName() {
        byte[] stored = new Shop(SHADOW, NAMED).open(9).saved.encode();
        stored[0] = 2 * 42;
        assertThatThrownBy(() -> SavedOrder.decode("PO", stored)).hasMessageContaining("format 42");
    }
}
