package dev.hasten.server.tower;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Standing;
import dev.hasten.schemas.Status;
import dev.hasten.server.index.Index;
import dev.hasten.server.index.SavedOrders;
import dev.hasten.server.index.WorkList;
import dev.hasten.solver.Model;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.jspecify.annotations.Nullable;

/**
 * Answers the page's questions about the work list, the models and the rejections. Any instance can, for every order.
 */
public final class Tower implements AutoCloseable {
    private static final int PULSE_MILLIS = 2500;
    private static final int KEPT_PAGES = 16;

    private final Index index;
    private final SavedOrders saved;
    private final PolicyTopic policies;
    private final PolicyCache policyCache;
    private final Settings settings;
    private final Admin admin;
    private final Map<String, ModelPage> pages = new ConcurrentHashMap<>();

    /**
     * A line of the work list, with activities under their titles.
     *
     * @param asks what is to be done, chasing first
     * @param next the first booked start that lies ahead
     */
    public record Line(
            String order,
            String model,
            Map<String, String> labels,
            Map<String, String> flags,
            List<Command> asks,
            @Nullable Command next,
            Map<String, Double> figures,
            @Nullable Instant due,
            @Nullable Integer periodsLeft,
            String unit,
            @Nullable Standing standing,
            @Nullable Eta eta,
            @Nullable Eta etaAdvised,
            @Nullable String currency,
            @Nullable String unknown) {}

    /**
     * A page of the work list.
     *
     * @param ended the order that was searched for, if it is there but has ended
     */
    public record Work(
            List<Line> lines,
            WorkList.Totals totals,
            Map<WorkList.Filter, List<String>> choices,
            @Nullable String ended,
            int offset) {}

    /** A policy's page. */
    public record ModelPage(String name, String kind, String policy, String method, String period, String html) {}

    public Tower(Topics topics, StreamOptions options, Index index, PolicyTopic policies, PolicyCache policyCache) {
        this.index = index;
        this.policies = policies;
        this.policyCache = policyCache;
        settings = options.settings();
        saved = new SavedOrders(topics, options.stateFolder());
        admin = topics.cluster().admin();
    }

    /**
     * Whether Kafka answers. A page asks as soon as it opens, which is the moment to begin copying the saved orders.
     */
    public boolean reachesKafka() {
        try {
            admin.describeCluster(new DescribeClusterOptions().timeoutMs(PULSE_MILLIS))
                    .clusterId()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            return false;
        }
        saved.follow();
        return true;
    }

    /** The open orders that match, from a place in the ranking on. */
    public Work work(String search, Map<WorkList.Filter, String> filters, int offset, int limit) {
        WorkList list = index.workList();
        WorkList.Found found = list.find(search, filters, offset, limit);
        Map<WorkList.Filter, List<String>> choices = new EnumMap<>(WorkList.Filter.class);
        Stream.of(WorkList.Filter.values()).forEach(filter -> choices.put(filter, list.choices(filter)));
        return new Work(
                found.orders().stream()
                        .flatMap(order -> order(order).stream())
                        .map(OrderPage::line)
                        .toList(),
                found.totals(),
                choices,
                status(search)
                                .filter(status -> status.snapshot().phase() != Phase.OPEN)
                                .isPresent()
                        ? search
                        : null,
                offset);
    }

    private Optional<Status> status(String order) {
        return index.status(order).map(fields -> read(fields, Status.class));
    }

    static <T> T read(JsonNode fields, Class<T> type) {
        try {
            return Json.read(fields, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An order or a pool, if it is there with its policy. */
    public Optional<OrderPage> order(String name) {
        return status(name)
                .flatMap(status -> policyCache
                        .ifThere(status.snapshot().policy())
                        .map(policy -> new OrderPage(status, policy, index, saved, settings)));
    }

    /** The active policies. */
    public Collection<PolicyTopic.Activation> models() {
        return policies.active().values();
    }

    /** The page of a policy. Policies never change, so it is worked out once. */
    public Optional<ModelPage> model(String policyId) {
        if (pages.size() > KEPT_PAGES) {
            pages.clear();
        }
        return policyCache
                .ifThere(policyId)
                .map(NamedPolicy::policy)
                .map(policy -> pages.computeIfAbsent(policyId, id -> {
                    KindView kindView = Analyses.view(policy);
                    Model model = policy.model();
                    return new ModelPage(
                            model.name(),
                            model.kind(),
                            id,
                            policy.methodName(),
                            Durations.format(model.timing().period()),
                            kindView.page(kindView.findings(Findings.Wishes.USUAL))
                                    .sections());
                }));
    }

    /** The newest rejections. */
    public List<JsonNode> rejected(int limit) {
        return index.newestRejections(limit);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        saved.close();
    }
}
