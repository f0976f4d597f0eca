package dev.hasten.server.tower;

import dev.hasten.analysis.results.TellingLabels;
import dev.hasten.analysis.view.KindView;
import dev.hasten.analysis.view.OrderWords;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Offer;
import dev.hasten.schemas.Sharing;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A line of the work list.
 *
 * @param labels the few labels by which people recognise the order
 * @param asks what is to be done, chasing first
 * @param titles by id, the names of the activities in the asks, the proposals and {@code next}
 * @param next the first booked start that lies ahead
 * @param hasEfforts whether its asks are efforts and upgrades, which can be confirmed
 */
public record WorkLine(
        String order,
        String model,
        boolean pool,
        boolean hasEfforts,
        Map<String, String> labels,
        Map<String, String> flags,
        List<Command> asks,
        List<Command> proposals,
        List<Offer> offers,
        Map<String, String> titles,
        @Nullable Command next,
        Map<String, Double> figures,
        @Nullable Instant due,
        String unit,
        @Nullable Standing standing,
        @Nullable Eta eta,
        @Nullable Eta etaAdvised,
        @Nullable String currency,
        @Nullable String owner,
        @Nullable Instant snoozeUntil,
        @Nullable Sharing sharing) {
    private static final int LABELS = 2;

    static WorkLine of(OrderWords words, KindView view, List<Command> asks) {
        Snapshot order = words.order();
        Command next = order.baseline().entrySet().stream()
                .filter(booking -> booking.getValue().isAfter(order.time()))
                .min(Map.Entry.comparingByValue())
                .map(booking -> Command.booking(booking.getKey(), Command.BOOK, booking.getValue(), null))
                .orElse(null);
        Map<String, String> titles = new TreeMap<>();
        Stream.of(asks.stream(), order.proposals().stream(), Stream.ofNullable(next))
                .flatMap(commands -> commands)
                .forEach(command -> titles.put(command.activity(), words.title(command.activity())));
        return new WorkLine(
                order.order(),
                order.model(),
                order.pool() != null,
                view.hasEfforts(),
                TellingLabels.first(order.labels(), LABELS),
                order.flags(),
                asks,
                order.proposals(),
                order.offers(),
                titles,
                next,
                order.figures(),
                order.due(),
                view.unit(),
                order.standing(),
                order.eta(),
                order.etaAdvised(),
                order.currency(),
                order.owner(),
                order.snoozeUntil(),
                order.sharing());
    }
}
