package dev.hasten.server.tower;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.KindView;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.runtime.SavedOrderReader;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Member;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.server.index.Index;
import dev.hasten.server.index.SavedOrders;
import dev.hasten.solver.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One order or pool: what its page shows, and the events that a dispatcher reports or tries out on it. */
public final class OrderPage {
    private static final int MOST_EVENTS = 300;
    private static final int RECENT = 10;

    private final Status status;
    private final Snapshot order;
    private final NamedPolicy policy;
    private final KindView kindView;
    private final Index index;
    private final SavedOrders store;
    private final Settings settings;

    /** Null while it has not been copied yet. */
    private final @Nullable SavedOrder saved;

    /**
     * What the page shows.
     *
     * @param html the pictures that suit its kind
     * @param decisions newest first, like {@code events}
     * @param retracted the places in {@code events} of those that count as never sent
     * @param members for a pool, each open order's open activities
     */
    public record View(
            Status status,
            String kind,
            boolean hasStates,
            String unit,
            List<Command> asks,
            String html,
            List<KindView.Part> parts,
            List<JsonNode> decisions,
            List<Event> events,
            List<Integer> retracted,
            Map<String, Set<String>> members) {}

    /** What would hold after some events. */
    public record Outcome(Status status, List<Command> asks) {}

    OrderPage(Status status, NamedPolicy policy, Index index, SavedOrders store, Settings settings) {
        this.status = status;
        this.policy = policy;
        this.index = index;
        this.store = store;
        this.settings = settings;
        order = status.snapshot();
        kindView = Analyses.view(policy.policy());
        saved = store.get(order.pool() == null ? order.order() : Keys.ofPool(order.order()));
    }

    private static KindView.Case seen(Status status, @Nullable SavedOrder saved) {
        return new KindView.Case(status, SavedOrderReader.facts(saved), SavedOrderReader.members(saved));
    }

    /** Its line of the work list. */
    Tower.Line line() {
        Map<String, String> flags = new LinkedHashMap<>();
        order.flags().forEach((activity, flag) -> flags.put(title(activity), flag));
        Command next = order.baseline().entrySet().stream()
                .filter(booking -> booking.getValue().isAfter(order.time()))
                .min(Map.Entry.comparingByValue())
                .map(booking -> Command.booking(title(booking.getKey()), Command.BOOK, booking.getValue(), null))
                .orElse(null);
        List<Command> asks = asks(seen(status, saved), recentMoves()).stream()
                .map(ask -> new Command(
                        title(ask.activity()),
                        ask.action(),
                        ask.order(),
                        ask.resource(),
                        ask.time(),
                        ask.cost(),
                        ask.purchase(),
                        ask.buyBy(),
                        ask.proposal()))
                .toList();
        return new Tower.Line(
                order.order(),
                order.model(),
                order.labels(),
                flags,
                asks,
                next,
                order.figures(),
                order.due(),
                order.periodsLeft(),
                kindView.unit(),
                order.standing(),
                order.eta(),
                order.etaAdvised(),
                order.currency(),
                order.unknown());
    }

    private String title(String activity) {
        Model model = policy.policy().model();
        int number = model.network().indexOf(activity);
        return number < 0 ? activity : model.title(number);
    }

    /** What is to be done: chasing, what the plan asks for, and then the newest move of each activity. */
    private List<Command> asks(KindView.Case seen, List<Command> commands) {
        Map<String, Command> moves = new LinkedHashMap<>();
        commands.stream()
                .filter(command -> command.cost() != null && command.time() != null)
                .forEach(move -> moves.put(move.activity(), move));
        return Stream.of(Command.chasing(seen.order().flags()), kindView.asks(seen), moves.values())
                .flatMap(Collection::stream)
                .toList();
    }

    /** The commands of the last period, oldest first, where starts are booked. */
    private List<Command> recentMoves() {
        List<Command> commands = new ArrayList<>();
        for (JsonNode fields :
                order.baseline().isEmpty() ? List.<JsonNode>of() : index.newestDecisions(order.order(), RECENT)) {
            Decision decision = Tower.read(fields, Decision.class);
            if (policy.policy()
                            .model()
                            .timing()
                            .periods(
                                    decision.snapshot().time().toEpochMilli(),
                                    order.time().toEpochMilli())
                    < 1) {
                commands.addAll(0, decision.commands());
            }
        }
        return commands;
    }

    /** The page, with so many of the newest decisions. */
    public View view(int decisions) {
        KindView.Case seen = seen(status, saved);
        Page page = new Page(order.order(), "");
        if (order.phase() != Phase.CANCELLED) {
            kindView.show(seen, page);
        }
        List<List<Fact>> ledgers = new ArrayList<>(List.of(SavedOrderReader.events(saved)));
        List<JsonNode> decided = index.newestDecisions(order.order(), decisions);
        decided.forEach(decision -> ((ObjectNode) decision).remove(List.of("plan", "state", "inForce", "baseline")));
        // In a pool, an order that was turned away or has ended may have caused a decision too.
        Stream.concat(
                        seen.members().stream().map(Member::order),
                        decided.stream()
                                .flatMap(decision -> decision.path("commands").findValuesAsText("order").stream()))
                .distinct()
                .forEach(
                        member -> ledgers.add(SavedOrderReader.events(store.get(Keys.ofPool(order.order()) + member))));
        Set<Fact> retracted = new HashSet<>();
        for (List<Fact> ledger : ledgers) {
            Set<String> ids = Facts.retracted(ledger);
            ledger.stream().filter(fact -> ids.contains(fact.event().id())).forEach(retracted::add);
        }
        List<Fact> newest = ledgers.stream()
                .flatMap(List::stream)
                .sorted(Fact.ORDER.reversed())
                .limit(MOST_EVENTS)
                .toList();
        Map<String, Set<String>> open = new LinkedHashMap<>();
        seen.members().forEach(member -> open.put(member.order(), member.open().keySet()));
        Model model = policy.policy().model();
        return new View(
                status,
                model.kind(),
                kindView.hasStates(),
                kindView.unit(),
                asks(seen, recentMoves()),
                page.sections(),
                IntStream.range(0, model.isPooled() ? 0 : model.network().size())
                        .mapToObj(kindView::part)
                        .toList(),
                decided,
                newest.stream().map(Fact::event).toList(),
                IntStream.range(0, newest.size())
                        .filter(place -> retracted.contains(newest.get(place)))
                        .boxed()
                        .toList(),
                open);
    }

    /** The order's own time: the wall's, or in history just after the last that it has seen. */
    private long now(Instant wallClock) {
        long seen = Math.max(order.time().toEpochMilli(), saved == null ? Fact.NEVER : saved.clock()) + 1;
        return settings.live() ? Math.max(seen, wallClock.toEpochMilli()) : seen;
    }

    /**
     * Makes an ordinary event of what a dispatcher says, stamped with the order's own time.
     *
     * @throws BadEventException if it is malformed, or does not fit the model
     */
    public Event event(ObjectNode said, Instant wallClock) {
        ObjectNode fields = said.deepCopy()
                .put("time", Instant.ofEpochMilli(now(wallClock)).toString())
                .put("id", "tower-" + UUID.randomUUID());
        Event event = Events.parse(fields.put(order.pool() == null ? "order" : "pool", order.order()), null);
        String objection = policy.observer().objection(event);
        if (objection != null) {
            throw new BadEventException(Rejection.Code.NOT_IN_MODEL, objection);
        }
        return event;
    }

    /**
     * Reviews a copy of the order after some events. A reading below the progress so far is taken as rework.
     *
     * @return empty while the order's saved state has not been copied yet
     */
    public Optional<Outcome> whatIf(List<ObjectNode> said, Instant wallClock) {
        if (saved == null || !policy.id().equals(saved.policy())) {
            return Optional.empty();
        }
        WhatIf trial = new WhatIf(saved, store, policy, settings, now(wallClock));
        for (ObjectNode fields : said) {
            Event event = event(fields, wallClock);
            trial.accept(
                    trial.isSetback(event)
                            ? event(fields.put("type", EventType.REWORKED.toString()), wallClock)
                            : event);
        }
        return trial.review()
                .map(after -> new Outcome(
                        after,
                        asks(
                                seen(after, trial.saved()),
                                Stream.concat(recentMoves().stream(), trial.commands().stream())
                                        .toList())));
    }
}
