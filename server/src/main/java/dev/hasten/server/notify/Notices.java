package dev.hasten.server.notify;

import dev.hasten.analysis.results.TellingLabels;
import dev.hasten.analysis.view.OrderStory;
import dev.hasten.analysis.view.OrderWords;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import dev.hasten.server.index.Index;
import dev.hasten.server.index.WorkList;
import dev.hasten.server.index.WorkQuery;
import dev.hasten.server.tower.OrderPage;
import dev.hasten.server.tower.Tower;
import dev.hasten.solver.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses which decisions one channel is told of, and writes its messages. */
record Notices(Channel channel, Index index, Tower tower) {
    private static final int DIGEST_ORDERS = 10;
    private static final String OPEN_ORDER = "Open the order";
    private static final String OPEN_LIST = "Open the work list";

    /**
     * The reason to tell the channel of the decision at an offset. Null if there is none, or if later decisions have
     * overtaken it.
     */
    Channel.@Nullable Occasion occasion(Snapshot decision, long offset) {
        if (decision.phase() != Phase.OPEN || !channel.audience().covers(decision)) {
            return null;
        }
        Snapshot newest = before(decision, Long.MAX_VALUE).orElse(decision);
        if (channel.occasions().contains(Channel.Occasion.PROPOSAL)
                && newest.proposals().stream()
                        .anyMatch(proposal -> decision.id().equals(proposal.proposal()))) {
            return Channel.Occasion.PROPOSAL;
        }
        Standing standing = decision.standing();
        Standing earlier = before(decision, offset).map(Snapshot::standing).orElse(Standing.ON_TRACK);
        boolean stillHolds = standing == newest.standing() && newest.phase() == Phase.OPEN;
        if (standing == null || standing == earlier || !stillHolds) {
            return null;
        }
        Channel.Occasion change = Channel.Occasion.of(standing);
        return channel.occasions().contains(change) ? change : null;
    }

    /** The order's last decision before an offset. One for an earlier order of the same name does not count. */
    private Optional<Snapshot> before(Snapshot order, long offset) {
        return index.decisionBefore(order.order(), offset)
                .map(placed -> placed.decision().snapshot())
                .filter(other -> other.opened().equals(order.opened()));
    }

    /** The notice for an occasion. Its figures are those of the decision that caused it. */
    Notice of(Channel.Occasion occasion, Decision decision, Model model) {
        Snapshot order = decision.snapshot();
        OrderStory story = new OrderStory(new OrderWords(order, model, channel.zone()));
        List<Command> asks = tower.order(order.order()).map(OrderPage::asks).orElse(List.of());
        String title = order.order()
                + switch (occasion) {
                    case PROPOSAL -> " needs approval";
                    case AT_RISK -> " is at risk of being late";
                    case LATE -> " is past its due date";
                    case ON_TRACK ->
                        asks.isEmpty() ? " is on track again" : " can be on time, if the advice is followed";
                };
        String text = String.join(" ", story.flag().orElse(""), story.outlook(asks));
        return new Notice(
                title + labels(order), List.of(new Notice.Part(text, OPEN_ORDER, channel.linkTo(order.order()))));
    }

    private static String labels(Snapshot order) {
        if (order.labels().isEmpty()) {
            return "";
        }
        return TellingLabels.first(order.labels(), 2).entrySet().stream()
                .map(label -> label.getKey() + ": " + label.getValue())
                .collect(Collectors.joining(", ", " (", ")"));
    }

    /** The one notice that is sent in place of all those that the hourly cap has held back. */
    Notice heldBack(int count) {
        String text = "This channel gets at most " + channel.mostPerHour()
                + " messages an hour. The work list has all that needs someone, proposals too.";
        return new Notice(
                count + (count == 1 ? " more notice was" : " more notices were") + " held back",
                List.of(new Notice.Part(text, OPEN_LIST, channel.link("work"))));
    }

    /** How the channel's orders stand, and the most urgent of them. */
    Notice digest() {
        WorkQuery query = channel.audience().narrowing(WorkQuery.of(WorkQuery.View.NOW, tower.now()));
        WorkList.Found found = index.workList().find(query, 0, DIGEST_ORDERS);
        WorkList.Totals totals = found.totals();
        String counts = "Open orders: " + totals.orders() + ". Waiting for approval: " + totals.proposing()
                + ". To chase: " + totals.flagged() + ". At risk or late: "
                + totals.lines().get(WorkQuery.View.RISK) + ".";
        List<Notice.Part> parts = new ArrayList<>(List.of(new Notice.Part(counts, OPEN_LIST, channel.link("work"))));
        found.orders().stream()
                .flatMap(order -> tower.order(order).stream())
                .map(this::line)
                .forEach(parts::add);
        int needSomeone = totals.lines().getOrDefault(WorkQuery.View.NOW, 0);
        return new Notice(
                "Hasten today: " + needSomeone + (needSomeone == 1 ? " order needs" : " orders need") + " someone",
                parts);
    }

    private Notice.Part line(OrderPage page) {
        OrderWords words = page.words(channel.zone());
        Snapshot order = words.order();
        String wanted = order.proposals().isEmpty()
                ? words.commands(page.asks())
                : "to approve, " + words.commands(order.proposals());
        return new Notice.Part(
                order.order() + labels(order) + ": " + wanted + ".", OPEN_ORDER, channel.linkTo(order.order()));
    }
}
