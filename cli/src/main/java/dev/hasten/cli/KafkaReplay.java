package dev.hasten.cli;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.kafka.Cluster;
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
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** {@code replay --from-kafka}: the events topic again, as the controller read it or under other policies. */
final class KafkaReplay {
    private final Terminal terminal;
    private final boolean json;

    /** For each order, the decisions that only one side has made so far. */
    private final Map<String, List<Difference>> unmatched = new TreeMap<>();

    /** A decision that was made under only one of the two: {@code live}, or {@code instead}. */
    record Difference(String only, Decision decision) {
        List<?> gist() {
            Snapshot order = decision.snapshot();
            return List.of(order.time(), order.phase(), order.plan(), order.flags());
        }
    }

    KafkaReplay(Terminal terminal, boolean json) {
        this.terminal = terminal;
        this.json = json;
    }

    void run(Topics topics, StreamOptions options, List<NamedPolicy> instead) {
        for (NamedPolicy policy : instead) {

            ModelException.require(
                    !policy.policy().model().sharesCapacity(),
                    "The topic holds the capacity that each order was granted live, so "
                            + Spelling.quote(policy.model())
                            + ", which has `shared`, cannot be tried on it. Save"
                            + " the events to a file, and replay that.");
        }
        Cluster cluster = topics.cluster();
        try (PolicyTopic policies = new PolicyTopic(cluster);
                TopicReader events = new TopicReader(cluster, Topic.EVENTS)) {
            PolicyCache policyCache = new PolicyCache(id -> Optional.of(policies.download(id)
                    .orElseThrow(() -> new ClusterException("The log needs the policy " + id
                            + ", which is no longer on Kafka. Publish its model again."))));
            instead.forEach(policyCache::put);
            Map<String, String> atStart = new TreeMap<>();
            if (events.isTruncated()) {
                policies.active().forEach((model, activation) -> atStart.put(model, activation.policy()));
                terminal.warn("The start of the events topic has been deleted."
                        + " Until the log says otherwise, today's policies are taken as active.");
            }
            Consumer<Decision> print = decision -> terminal.print(decision, json, () -> Words.decision(decision));
            LogReplay live = new LogReplay(
                    topics,
                    policyCache,
                    options,
                    Map.of(),
                    atStart,
                    instead.isEmpty() ? print : decision -> match(new Difference("live", decision)));
            Map<String, String> others =
                    instead.stream().collect(Collectors.toMap(NamedPolicy::model, NamedPolicy::id));
            Map<String, String> othersAtStart = new TreeMap<>(others);
            othersAtStart.keySet().removeAll(policies.active().keySet());
            othersAtStart.putAll(atStart);
            LogReplay other = new LogReplay(
                    topics,
                    policyCache,
                    options,
                    others,
                    othersAtStart,
                    decision -> match(new Difference("instead", decision)));
            events.catchUp(record -> {
                live.take(record);
                if (!instead.isEmpty()) {
                    other.take(record);
                }
            });
            report(!instead.isEmpty(), (instead.isEmpty() ? live : other).unopened());
            other.unfit().stream()
                    .filter(rejection -> !live.unfit().contains(rejection))
                    .forEach(rejection -> terminal.note("These models would reject " + rejection));
        }
    }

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

    private void report(boolean compared, Set<String> unopened) {
        unmatched.values().stream()
                .flatMap(differences -> differences.stream()
                        .sorted(Comparator.comparing(
                                difference -> difference.decision().snapshot().time())))
                .forEach(difference -> terminal.print(
                        difference,
                        json,
                        () -> String.format("%-8s %s", difference.only(), Words.decision(difference.decision()))));
        terminal.flush();
        if (compared) {
            terminal.note("The decisions would differ for " + Words.count(unmatched.size(), "order") + ".");
        }
        unopened.forEach(order -> terminal.note(
                order + ": its opening is not in the log, so it is left out. It has been deleted, or was never sent."));
    }
}
