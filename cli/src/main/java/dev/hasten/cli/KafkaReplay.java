package dev.hasten.cli;

import dev.hasten.cli.terminal.OrderPrinter;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.LogReplay;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Policy;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code replay --from-kafka}: the events topic again, as the controller read it or under other policies. */
final class KafkaReplay {
    private final Terminal terminal;
    private final boolean json;
    private final @Nullable ZoneId zone;

    /** For each order, the decisions that only one side has made so far. */
    private final Map<String, List<Difference>> unmatched = new TreeMap<>();

    /** A decision that was made under only one of the two: {@code live}, or {@code instead}. */
    record Difference(String only, Decision decision) {
        /** What two decisions must share to count as the same. Their figures may differ. */
        List<?> gist() {
            Snapshot order = decision.snapshot();
            return List.of(order.time(), order.phase(), order.plan(), order.flags());
        }
    }

    KafkaReplay(Terminal terminal, boolean json, @Nullable ZoneId zone) {
        this.zone = zone;
        this.terminal = terminal;
        this.json = json;
    }

    /** Prints the decisions again. If there are policies to try {@code instead}, prints only where they differ. */
    void run(Topics topics, StreamOptions options, List<NamedPolicy> instead) {
        instead.forEach(KafkaReplay::requireUnshared);
        try (PolicyTopic policies = new PolicyTopic(topics.cluster());
                TopicReader events = new TopicReader(topics.cluster(), Topic.EVENTS)) {
            PolicyCache cache = new PolicyCache(id -> Optional.of(download(id, policies)));
            instead.forEach(cache::put);
            OrderPrinter printer =
                    new OrderPrinter(id -> Optional.of(cache.get(id).policy()), zone);
            Map<String, String> atStart = activeAtStart(events, policies);
            if (instead.isEmpty()) {
                LogReplay live = new LogReplay(
                        topics,
                        cache,
                        options,
                        Map.of(),
                        atStart,
                        decision -> terminal.print(decision, json, () -> printer.line(decision)));
                events.catchUp(live::take);
                noteUnopened(live);
                return;
            }
            Map<String, String> tried = instead.stream().collect(Collectors.toMap(NamedPolicy::model, NamedPolicy::id));
            // The log never activates a model that was not published, so it counts as active from the start.
            Map<String, String> triedAtStart = new TreeMap<>(tried);
            triedAtStart.keySet().removeAll(policies.active().keySet());
            triedAtStart.putAll(atStart);
            LogReplay live = new LogReplay(
                    topics, cache, options, Map.of(), atStart, decision -> match(new Difference("live", decision)));
            LogReplay other = new LogReplay(
                    topics,
                    cache,
                    options,
                    tried,
                    triedAtStart,
                    decision -> match(new Difference("instead", decision)));
            events.catchUp(record -> {
                live.take(record);
                other.take(record);
            });
            printDifferences(printer);
            noteUnopened(other);
            other.unfit().stream()
                    .filter(rejection -> !live.unfit().contains(rejection))
                    .forEach(rejection -> terminal.note("These models would reject " + rejection));
        }
    }

    private static void requireUnshared(NamedPolicy policy) {
        ModelException.require(
                !policy.policy().model().sharesCapacity(),
                "The topic holds the capacity that each order was granted live, so " + Spelling.quote(policy.model())
                        + ", which has `shared`, cannot be tried on it. Save the events to a file, and replay that.");
    }

    private static Policy download(String id, PolicyTopic policies) {
        return policies.download(id)
                .orElseThrow(() -> new ClusterException(
                        "The log needs the policy " + id + ", which is no longer on Kafka. Publish its model again."));
    }

    /** Each model's policy before the first record. A whole log activates its policies itself, so it needs none. */
    private Map<String, String> activeAtStart(TopicReader events, PolicyTopic policies) {
        Map<String, String> active = new TreeMap<>();
        if (events.isTruncated()) {
            policies.active().forEach((model, activation) -> active.put(model, activation.policy()));
            terminal.warn("The start of the events topic has been deleted."
                    + " Until the log says otherwise, today's policies are taken as active.");
        }
        return active;
    }

    /** Cancels a decision against the same one from the other side, or else keeps it as a difference. */
    private void match(Difference made) {
        String order = made.decision().snapshot().order();
        List<Difference> waiting = unmatched.computeIfAbsent(order, same -> new ArrayList<>());
        waiting.stream()
                .filter(earlier ->
                        !earlier.only().equals(made.only()) && earlier.gist().equals(made.gist()))
                .findFirst()
                .ifPresentOrElse(waiting::remove, () -> waiting.add(made));
        unmatched.remove(order, List.of());
    }

    private void printDifferences(OrderPrinter printer) {
        unmatched.values().stream()
                .flatMap(differences -> differences.stream()
                        .sorted(Comparator.comparing(
                                difference -> difference.decision().snapshot().time())))
                .forEach(difference -> terminal.print(
                        difference,
                        json,
                        () -> String.format("%-8s %s", difference.only(), printer.line(difference.decision()))));
        terminal.flush();
        terminal.note("The decisions would differ for " + Words.count(unmatched.size(), "order") + ".");
    }

    private void noteUnopened(LogReplay replay) {
        terminal.flush();
        replay.unopened()
                .forEach(order -> terminal.note(order + ": its opening is not in the log, so it is left out."
                        + " It has been deleted, or was never sent."));
    }
}
