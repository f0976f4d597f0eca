package dev.hasten.server.tower;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.results.ResultBook;
import dev.hasten.analysis.results.Results;
import dev.hasten.analysis.results.ResultsPage;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.server.index.Index;
import dev.hasten.server.index.SavedOrders;
import dev.hasten.server.index.WorkList;
import dev.hasten.server.index.WorkQuery;
import dev.hasten.solver.Model;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.jspecify.annotations.Nullable;

/**
 * Answers the page's questions about the work list, the results, the models and the rejections. Any instance can, for
 * every order.
 */
public final class Tower implements AutoCloseable {
    private static final int PULSE_MILLIS = 2500;
    private static final int KEPT_PAGES = 16;
    private static final int MOST_POOLS = 12;
    private static final int MOST_COLUMNS = 100;

    private final Index index;
    private final SavedOrders saved;
    private final PolicyTopic policies;
    private final PolicyCache policyCache;
    private final Settings settings;
    private final Admin admin;
    private final Map<String, ModelPage> pages = new ConcurrentHashMap<>();

    /**
     * A page of the work list.
     *
     * @param ended the name that was searched for, if an order of that name has ended
     * @param pools the first few pools whose orders share capacity
     */
    public record Work(
            List<WorkLine> lines,
            WorkList.Totals totals,
            Map<WorkQuery.Filter, List<String>> choices,
            @Nullable String ended,
            int offset,
            WorkQuery.View view,
            Instant now,
            List<Snapshot> pools) {}

    /**
     * The page of results.
     *
     * @param labels the labels that the page offers as filters, each as {@code name=value}
     */
    public record ResultsView(int orders, String html, List<String> models, List<String> labels) {}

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
     * Whether Kafka answers. If it does, this also starts copying the saved orders, because a page asks this as soon as
     * someone opens it.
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

    /** Whether the controller assumes that nobody follows its commands. */
    public boolean isInShadow() {
        return settings.shadow();
    }

    /** The current time for the work list, in epoch milliseconds. */
    public long now() {
        return index.workList().now(settings);
    }

    /** Up to {@code limit} lines of the work list, after skipping the first {@code offset}. */
    public Work work(WorkQuery query, int offset, int limit) {
        WorkList list = index.workList();
        WorkList.Found found = list.find(query, offset, limit);
        Map<WorkQuery.Filter, List<String>> choices = new EnumMap<>(WorkQuery.Filter.class);
        Stream.of(WorkQuery.Filter.values()).forEach(filter -> choices.put(filter, list.choices(filter)));
        boolean ended = status(query.search())
                .filter(status -> status.snapshot().phase() != Phase.OPEN)
                .isPresent();
        return new Work(
                pages(found).map(OrderPage::line).toList(),
                found.totals(),
                choices,
                ended ? query.search() : null,
                offset,
                query.view(),
                Instant.ofEpochMilli(query.now()),
                list.sharedPools().stream()
                        .limit(MOST_POOLS)
                        .flatMap(pool -> status(pool).stream())
                        .map(Status::snapshot)
                        .toList());
    }

    private Stream<OrderPage> pages(WorkList.Found found) {
        return found.orders().stream().flatMap(order -> order(order).stream());
    }

    /** All the orders that match, as rows for a spreadsheet below a row of headings. */
    public void export(WorkQuery query, ZoneId zone, Consumer<List<? extends @Nullable Object>> rows) {
        WorkList.Found found = index.workList().find(query, 0, Integer.MAX_VALUE);
        List<String> labels = pages(found)
                .flatMap(page -> page.words(zone).order().labels().keySet().stream())
                .distinct()
                .limit(MOST_COLUMNS)
                .sorted()
                .toList();
        rows.accept(WorkSheet.header(labels, zone));
        pages(found).forEach(page -> rows.accept(WorkSheet.row(page.words(zone), page.asks(), labels)));
    }

    /** The results page for a selection of orders. */
    public ResultsView results(ResultBook.Selection selection) {
        Results results = index.resultBook().results(selection);
        Page page = new Page("Results", "");
        new ResultsPage(results, page).summary().advice().scorecards().forecasts(true);
        List<String> labels = results.scorecards().stream()
                .filter(card -> card.label() != null)
                .flatMap(card -> card.rows().stream().map(row -> card.label() + "=" + row.name()))
                .sorted()
                .toList();
        return new ResultsView(
                results.total().orders(),
                page.sections(),
                List.copyOf(policies.active().keySet()),
                labels);
    }

    private Optional<Status> status(String order) {
        return index.status(order).map(fields -> read(fields, Status.class));
    }

    private static <T> T read(JsonNode fields, Class<T> type) {
        try {
            return Json.read(fields, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The page of an order or a pool. Empty if there is none of that name, or if its policy has been pruned. */
    public Optional<OrderPage> order(String name) {
        return status(name)
                .flatMap(status -> policyCache
                        .ifThere(status.snapshot().policy())
                        .map(policy -> new OrderPage(status, policy, policyCache, index, saved, settings)));
    }

    /** The model that a decision was made under, unless its policy has been pruned. */
    public Optional<Model> modelOf(Snapshot decision) {
        return policyCache
                .ifThere(decision.policy())
                .map(policy -> policy.policy().model());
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
        return policyCache.ifThere(policyId).map(named -> pages.computeIfAbsent(policyId, id -> pageOf(named)));
    }

    private static ModelPage pageOf(NamedPolicy named) {
        KindView kindView = Analyses.view(named.policy());
        Model model = named.policy().model();
        return new ModelPage(
                model.name(),
                model.kind(),
                named.id(),
                named.policy().methodName(),
                Durations.format(model.timing().period()),
                kindView.page(kindView.findings(Findings.Wishes.USUAL)).sections());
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
