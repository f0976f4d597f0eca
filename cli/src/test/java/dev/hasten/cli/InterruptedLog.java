package dev.hasten.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.engine.WakeUps;
import dev.hasten.controller.engine.internal.PagedOrders;
import dev.hasten.controller.runtime.OrderRuntime;
import dev.hasten.controller.runtime.OrderStore;
import dev.hasten.schemas.Avro;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A controller's store in the middle of a written log, and what the version that stored it did with the rest.
 *
 * <p>A {@link Keepsake} has simulated orders, which send only progress. This has what they lack: approvals, notes,
 * references, shared capacity, and older events on pages of their own.
 *
 * @param store the keys and values as they are on Kafka
 * @param rest the events that were still to come
 * @param decisions a line for each decision that the rest brought
 * @param lastBefore the last decision before the interruption, and {@code lastBeforeAvro} the same in Avro
 */
record InterruptedLog(
        String policyId,
        byte[] policy,
        Map<String, byte[]> store,
        List<JsonNode> rest,
        List<String> decisions,
        JsonNode lastBefore,
        byte[] lastBeforeAvro) {

    /** Makes one with this version, from JSON lines in which an empty line marks the interruption. */
    static InterruptedLog of(Policy policy, Path log) throws IOException {
        String[] halves = Files.readString(log).split("\n\n", 2);
        List<JsonNode> rest = halves[1].lines().map(Run::parse).toList();
        String id = PolicyFile.id(policy);
        Driver driver = new Driver(policy, id, Map.of());
        List<Decision> before = driver.take(halves[0].lines().map(Run::parse).toList());
        Decision last = before.get(before.size() - 1);
        Map<String, byte[]> store = new TreeMap<>(driver.bytes);
        return new InterruptedLog(
                id,
                PolicyFile.encode(policy),
                store,
                rest,
                lines(driver.take(rest)),
                Json.tree(last),
                Avro.encode(last));
    }

    /** The decisions that today's code makes of the stored bytes and the rest of the log. */
    List<String> resume() {
        return lines(new Driver(PolicyFile.decode(policy), policyId, store).take(rest));
    }

    /** What consumers act on. Figures are left out, since a version may correct them. */
    private static List<String> lines(List<Decision> decisions) {
        return decisions.stream()
                .map(decision -> "%s %s %s"
                        .formatted(
                                decision.snapshot().id(),
                                decision.snapshot().phase(),
                                decision.commands().stream()
                                        .map(command -> command.action() + " " + command.activity())
                                        .toList()))
                .toList();
    }

    /** Drives the runtime as a controller does, on a map of bytes. */
    private static final class Driver implements OrderStore {
        private final Map<String, byte[]> bytes;
        private final WakeUps wakeUps = new WakeUps();
        private final Queue<Event> passedOn = new ArrayDeque<>();
        private final List<Decision> decisions = new ArrayList<>();
        private final OrderRuntime runtime;

        Driver(Policy policy, String id, Map<String, byte[]> stored) {
            bytes = new TreeMap<>(stored);
            Catalog catalog = Catalog.of(List.of(Kinds.name(policy, id)));
            runtime = new OrderRuntime(catalog, Settings.HISTORY, this, () -> 0, (key, before, step) -> note(step));
            for (String key : stored.keySet()) {
                if (key.startsWith(PagedOrders.ENTRY)) {
                    wakeUps.replace(null, requireNonNull(get(key.substring(PagedOrders.ENTRY.length()))));
                }
            }
        }

        /** Takes events in order of time, and returns the decisions that they bring. */
        List<Decision> take(List<JsonNode> events) {
            decisions.clear();
            for (JsonNode fields : events) {
                Event event = Events.parse(fields, null);
                wakeUpBefore(event.time().toEpochMilli());
                passedOn.add(event);
                deliver();
            }
            return List.copyOf(decisions);
        }

        private void wakeUpBefore(long time) {
            while (wakeUps.earliest() < time) {
                runtime.wakeUpTo(wakeUps.earliest(), 1);
                deliver();
            }
        }

        private void deliver() {
            while (!passedOn.isEmpty()) {
                runtime.accept(passedOn.remove(), new Origin("test", new byte[0]));
            }
        }

        private void note(Step step) {
            assertThat(step.rejections()).isEmpty();
            decisions.addAll(step.decisions());
            passedOn.addAll(step.passedOn());
        }

        @Override
        public @Nullable SavedOrder get(String key) {
            return PagedOrders.read(key, bytes::get);
        }

        @Override
        public void replace(String key, @Nullable SavedOrder before, @Nullable SavedOrder after) {
            PagedOrders.write(key, before, after, (part, value) -> bytes.compute(part, (name, old) -> value));
        }

        @Override
        public WakeUps wakeUps() {
            return wakeUps;
        }
    }
}
