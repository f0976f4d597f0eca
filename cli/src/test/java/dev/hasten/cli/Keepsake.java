package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.replay.ClosedLoop;
import dev.hasten.controller.replay.World;
import dev.hasten.schemas.Avro;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a version stored for one policy, halfway through some orders, and what it made of that.
 *
 * @param saved the engine's entries by key, in Base64
 * @param rest the events that were still to come
 * @param commands those that they brought
 * @param avro an event, a decision and a status record in single-object encoding, by their schemas' names
 * @param json the same three
 */
record Keepsake(
        String policy,
        double value,
        Map<String, byte[]> saved,
        List<Status> statuses,
        List<JsonNode> rest,
        List<Command> commands,
        Map<String, byte[]> avro,
        Map<String, JsonNode> json) {

    /** The engine on a map. */
    static final class Orders {
        final Map<String, SavedOrder> store = new TreeMap<>();
        final List<Decision> decisions = new ArrayList<>();
        private final Engine engine;

        Orders(Policy policy, String id) {
            engine = new Engine(Catalog.of(List.of(Kinds.name(policy, id))), Settings.HISTORY, store::get);
        }

        void accept(Event event) {
            String key = Keys.of(event);
            Step step = engine.accept(
                    store.get(key),
                    event,
                    new Origin("test", new byte[0]),
                    event.time().toEpochMilli());
            assertThat(step.rejections()).isEmpty();
            decisions.addAll(step.decisions());
            store.put(key, step.saved());
            if (step.pool() != null) {
                store.put(step.pool().key(), step.pool().after());
            }
        }

        List<Status> statuses() {
            return store.values().stream()
                    .flatMap(saved -> engine.status(saved, saved.clock()).stream())
                    .toList();
        }

        List<Command> commandsAfter(List<JsonNode> events) {
            decisions.clear();
            events.forEach(fields -> accept(Events.parse(fields, null)));
            return decisions.stream()
                    .flatMap(decision -> decision.commands().stream())
                    .toList();
        }
    }

    /** Makes one with this version. */
    static Keepsake of(Policy policy) {
        List<Event> log = new ArrayList<>();
        ClosedLoop.run(
                policy, new World.Scenario(policy.model().isPooled() ? 6 : 2, 1, 1, SimulateCommand.START), log::add);
        Orders orders = new Orders(policy, PolicyFile.id(policy));
        log.subList(0, log.size() / 2).forEach(orders::accept);
        Map<String, byte[]> saved = new TreeMap<>();
        orders.store.forEach((key, order) -> saved.put(key, order.encode()));
        List<Status> statuses = orders.statuses();
        List<JsonNode> rest =
                log.subList(log.size() / 2, log.size()).stream().map(Json::tree).toList();
        List<Decision> early = List.copyOf(orders.decisions);
        List<Command> commands = orders.commandsAfter(rest);
        Map<String, byte[]> avro = new TreeMap<>();
        Map<String, JsonNode> json = new TreeMap<>();
        Map.<String, Record>of(
                        "event",
                        log.get(0),
                        "decision",
                        early.isEmpty() ? orders.decisions.get(0) : early.get(0),
                        "status",
                        statuses.get(0))
                .forEach((name, message) -> {
                    avro.put(name, Avro.encode(message));
                    json.put(name, Json.tree(message));
                });
        return new Keepsake(PolicyFile.id(policy), policy.value(), saved, statuses, rest, commands, avro, json);
    }
}
