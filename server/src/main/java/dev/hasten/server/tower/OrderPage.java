package dev.hasten.server.tower;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.KindView;
import dev.hasten.analysis.view.OrderStory;
import dev.hasten.analysis.view.OrderWords;
import dev.hasten.analysis.view.Timeline;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.runtime.SavedOrderReader;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Member;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Capacity;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.schemas.Use;
import dev.hasten.server.index.Index;
import dev.hasten.server.index.SavedOrders;
import dev.hasten.solver.Model;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One order or pool: what its page shows, and the events that a dispatcher reports or tries out on it. */
public final class OrderPage {
    private static final int MOST_EVENTS = 300;

    /** The field in which a page says which owner it showed. It is empty if the page showed none. */
    private static final String SEEN_OWNER = "seenOwner";

    private final Snapshot order;
    private final NamedPolicy policy;
    private final PolicyCache policies;
    private final KindView kindView;
    private final Index index;
    private final SavedOrders store;
    private final Settings settings;
    private final Status status;

    /**
     * What the page shows.
     *
     * @param why sentences on what happened, what it does to the date, and what is advised
     * @param html the diagrams and tables for the order's kind of model
     * @param waits the ids of the activities that only let time pass
     * @param useTitles for a pool of shared capacity, the names of the activities that use it, by order and by id
     * @param decisions newest first, like {@code events}
     * @param retracted the indexes in {@code events} of the events that were retracted
     * @param members for a pool, each open order's open activities
     */
    public record View(
            Status status,
            Instant now,
            String kind,
            boolean hasStates,
            String unit,
            List<Command> asks,
            String why,
            List<Timeline.Row> timeline,
            String html,
            List<KindView.Part> parts,
            List<String> waits,
            Map<String, Map<String, String>> useTitles,
            List<JsonNode> decisions,
            List<Event> events,
            List<Integer> retracted,
            Map<String, Set<String>> members) {}

    /** What the status and the advice would be after some events. */
    public record Trial(Status status, List<Command> asks) {}

    OrderPage(
            Status status,
            NamedPolicy policy,
            PolicyCache policies,
            Index index,
            SavedOrders store,
            Settings settings) {
        this.policy = policy;
        this.policies = policies;
        this.index = index;
        this.store = store;
        this.settings = settings;
        order = status.snapshot();
        kindView = Analyses.view(policy.policy());
        this.status = withAsks(status);
    }

    /** A status record of version 0.1.0 does not list what it asks for, so the engine works that out again. */
    private Status withAsks(Status stored) {
        SavedOrder saved = stored.asks() == null ? saved() : null;
        if (saved == null || !policy.id().equals(saved.policy())) {
            return stored;
        }
        return new WhatIf(saved, store, policy, policies, settings, saved.clock())
                .status()
                .orElse(stored);
    }

    /** The engine's state of this order. Null until it has been copied, and for a pool of shared capacity. */
    private @Nullable SavedOrder saved() {
        if (!order.capacity().isEmpty()) {
            return null;
        }
        return store.get(order.pool() == null ? order.order() : Keys.ofPool(order.order()));
    }

    private static KindView.Case seen(Status status, @Nullable SavedOrder saved) {
        return new KindView.Case(status, SavedOrderReader.facts(saved), SavedOrderReader.members(saved));
    }

    /** The order's line in the work list. */
    WorkLine line() {
        return WorkLine.of(words(ZoneOffset.UTC), kindView, asks());
    }

    /** Puts the order's times, money and commands in words, for a time zone. */
    public OrderWords words(ZoneId zone) {
        return new OrderWords(status.snapshot(), policy.policy().model(), zone);
    }

    /** What is to be done, chasing first. */
    public List<Command> asks() {
        return asks(status);
    }

    private List<Command> asks(Status of) {
        return Stream.concat(Command.chasing(of.snapshot().flags()).stream(), kindView.asks(seen(of, null)).stream())
                .toList();
    }

    /** What the page shows, with up to {@code mostDecisions} of the newest decisions. */
    public View view(int mostDecisions, ZoneId zone, Instant wallClock) {
        SavedOrder saved = saved();
        KindView.Case seen = seen(status, saved);
        List<JsonNode> decided = index.newestDecisions(order.order(), mostDecisions);
        List<KindView.Part> parts = activities().mapToObj(kindView::part).toList();
        decided.forEach(decision -> shorten((ObjectNode) decision, parts));
        List<List<Fact>> eventsByOrder = eventsByOrder(saved, seen, decided);
        List<Fact> newest = eventsByOrder.stream()
                .flatMap(List::stream)
                .sorted(Fact.ORDER.reversed())
                .limit(MOST_EVENTS)
                .toList();
        Map<String, Set<String>> open = new LinkedHashMap<>();
        seen.members().forEach(member -> open.put(member.order(), member.open().keySet()));
        Model model = policy.policy().model();
        List<Timeline.Row> timeline = timeline(seen);
        return new View(
                status,
                settings.live() ? wallClock.truncatedTo(ChronoUnit.MINUTES) : order.time(),
                model.kind(),
                kindView.hasStates(),
                kindView.unit(),
                asks(),
                why(eventsByOrder.get(0), timeline, zone),
                timeline,
                pictures(seen),
                parts,
                activities()
                        .filter(kindView::isWait)
                        .mapToObj(model.network()::id)
                        .toList(),
                useTitles(),
                decided,
                newest.stream().map(Fact::event).toList(),
                retractedAmong(newest, eventsByOrder),
                open);
    }

    /** Drops the fields that are long in a large order. Of the plan, the page needs only the unusual efforts. */
    private static void shorten(ObjectNode decision, List<KindView.Part> parts) {
        JsonNode plan = decision.path("plan");
        ObjectNode unusual =
                decision.remove(List.of("plan", "state", "inForce", "baseline")).putObject("unusualEfforts");
        for (KindView.Part part : parts) {
            String effort = plan.path(part.id()).asText();
            if (part.efforts().indexOf(effort) > 0) {
                unusual.put(part.id(), effort);
            }
        }
    }

    /** Leaves out the waits that count from another activity's start. They stand for a link, and not for a step. */
    private List<Timeline.Row> timeline(KindView.Case seen) {
        Model model = policy.policy().model();
        Set<String> links = model.timing().sequencing().anchors().keySet().stream()
                .map(wait -> kindView.title(model.network().indexOf(wait)))
                .collect(Collectors.toSet());
        return Timeline.of(kindView, seen).stream()
                .filter(row -> !links.contains(row.title()))
                .toList();
    }

    /** The numbers of the order's activities. A pool has none of its own. */
    private IntStream activities() {
        Model model = policy.policy().model();
        return IntStream.range(0, model.isPooled() ? 0 : model.network().size());
    }

    /** The orders that share capacity may follow different models, so each activity is named by its own order's. */
    private Map<String, Map<String, String>> useTitles() {
        Map<String, Map<String, String>> titles = new TreeMap<>();
        List<Use> uses = order.capacity().stream()
                .flatMap(capacity -> Stream.concat(capacity.holders().stream(), capacity.waiting().stream()))
                .toList();
        for (Use use : uses) {
            String name = requireNonNullElse(use.order(), "");
            titles.computeIfAbsent(name, any -> new TreeMap<>()).put(use.activity(), titleIn(name, use.activity()));
        }
        return titles;
    }

    private String titleIn(String otherOrder, String activity) {
        return index.status(otherOrder)
                .flatMap(other -> policies.ifThere(other.path("policy").asText()))
                .map(named -> new OrderWords(order, named.policy().model(), ZoneOffset.UTC).title(activity))
                .orElse(activity);
    }

    private String pictures(KindView.Case seen) {
        Page page = new Page(order.order(), "");
        if (order.phase() != Phase.CANCELLED && order.capacity().isEmpty()) {
            kindView.show(seen, page);
        }
        return page.sections();
    }

    /** The indexes in {@code shown} of the retracted events. An event's id only counts within its own order. */
    private static List<Integer> retractedAmong(List<Fact> shown, List<List<Fact>> eventsByOrder) {
        Set<Fact> retracted = new HashSet<>();
        for (List<Fact> events : eventsByOrder) {
            Set<String> ids = Facts.retracted(events);
            events.stream().filter(fact -> ids.contains(fact.event().id())).forEach(retracted::add);
        }
        return IntStream.range(0, shown.size())
                .filter(place -> retracted.contains(shown.get(place)))
                .boxed()
                .toList();
    }

    /**
     * The order's own events, followed for a pool by those of each of its orders. That includes orders that were turned
     * away or have ended, if a decision names them, since their events may have caused it.
     */
    private List<List<Fact>> eventsByOrder(@Nullable SavedOrder saved, KindView.Case seen, List<JsonNode> decided) {
        Stream<SavedOrder> members = Stream.concat(
                        seen.members().stream().map(Member::order),
                        decided.stream()
                                .flatMap(decision -> decision.path("commands").findValuesAsText("order").stream()))
                .distinct()
                .flatMap(member -> Stream.ofNullable(store.get(Keys.ofPool(order.order()) + member)));
        return Stream.concat(Stream.of(SavedOrderReader.events(saved)), members.map(SavedOrderReader::events))
                .toList();
    }

    private String why(List<Fact> events, List<Timeline.Row> timeline, ZoneId zone) {
        if (order.phase() != Phase.OPEN || order.pool() != null) {
            return "";
        }
        OrderStory story = new OrderStory(words(zone));
        String cause =
                story.cause(Facts.standing(events).stream().map(Fact::event).toList(), timeline);
        return String.join(" ", cause, story.outlook(asks())).strip();
    }

    /** The time to stamp a new event with: now, or in history just after the last time that the order has seen. */
    private long now(Instant wallClock) {
        SavedOrder saved = saved();
        long seen = Math.max(order.time().toEpochMilli(), saved == null ? Fact.NEVER : saved.clock()) + 1;
        return settings.live() ? Math.max(seen, wallClock.toEpochMilli()) : seen;
    }

    /**
     * Makes an ordinary event of what a dispatcher says, stamped with the order's own time.
     *
     * @throws BadEventException if it is malformed, or does not fit the model
     * @throws StalePageException if the page showed a proposal or an owner that has since changed
     */
    public Event event(ObjectNode said, Instant wallClock) {
        ObjectNode fields = said.deepCopy()
                .put("time", Instant.ofEpochMilli(now(wallClock)).toString())
                .put("id", "tower-" + UUID.randomUUID());
        Event event = Events.parse(fields.put(order.pool() == null ? "order" : "pool", order.order()), null);
        String objection = order.capacity().isEmpty() ? policy.observer().objection(event) : objectionToCapacity(event);
        if (objection != null) {
            throw new BadEventException(Rejection.Code.NOT_IN_MODEL, objection);
        }
        refuseIfStale(event, said);
        return event;
    }

    private void refuseIfStale(Event event, ObjectNode said) {
        if (event.type() == EventType.APPROVED && !isProposed(event)) {
            throw new StalePageException(
                    "Nothing was approved: that proposal has changed, has lapsed, or was approved by someone else."
                            + " Look at the order as it is now.");
        }
        String owner = requireNonNullElse(order.owner(), "");
        if (said.has(SEEN_OWNER) && !said.path(SEEN_OWNER).asText().equals(owner)) {
            throw new StalePageException(
                    "Nothing was changed: the order has since gone to " + (owner.isEmpty() ? "nobody" : owner) + ".");
        }
    }

    private @Nullable String objectionToCapacity(Event event) {
        List<String> names = order.capacity().stream().map(Capacity::name).toList();
        boolean fits = event.type() == EventType.CAPACITY
                && names.containsAll(event.units().keySet());
        return fits ? null : "This pool only takes a change to its units of " + String.join(", ", names) + ".";
    }

    /** Whether an approval is for a current proposal. The engine checks again, since the index may lag. */
    private boolean isProposed(Event approval) {
        return order.proposals().stream()
                .anyMatch(proposal -> proposal.activity().equals(approval.activity())
                        && proposal.action().equals(approval.effort())
                        && Objects.equals(proposal.proposal(), approval.proposal()));
    }

    /**
     * Reviews a copy of the order after some events. A reading below the progress so far is taken as rework.
     *
     * @return empty while the order's saved state has not been copied yet
     */
    public Optional<Trial> whatIf(List<ObjectNode> said, Instant wallClock) {
        SavedOrder saved = saved();
        if (saved == null || !policy.id().equals(saved.policy())) {
            return Optional.empty();
        }
        WhatIf trial = new WhatIf(saved, store, policy, policies, settings, now(wallClock));
        for (ObjectNode fields : said) {
            Event event = event(fields, wallClock);
            trial.accept(
                    trial.isSetback(event)
                            ? event(fields.put("type", EventType.REWORKED.toString()), wallClock)
                            : event);
        }
        return trial.review().map(after -> new Trial(after, asks(after)));
    }
}
