package dev.hasten.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.view.KindView;
import dev.hasten.analysis.view.OrderWords;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.WorkCalendar;
import java.lang.ref.SoftReference;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Words decisions and status records for people. It looks up each order's model, for the names of its activities. */
public final class OrderPrinter {
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("dd MMM uuuu HH:mm z", Locale.ENGLISH);
    private static final ZoneId UTC = ZoneId.of("UTC");

    private final Function<String, Optional<Policy>> policies;
    private final @Nullable ZoneId zone;

    /** By the policy's id. A policy can be large, so Java may drop it when memory is short. */
    private final Map<String, SoftReference<Optional<KindView>>> views = new HashMap<>();

    /**
     * Takes where the models come from.
     *
     * @param policies finds a policy by its id
     * @param zone in which times are shown; null for that of each model's calendar, or else UTC
     */
    public OrderPrinter(Function<String, Optional<Policy>> policies, @Nullable ZoneId zone) {
        this.policies = policies;
        this.zone = zone;
    }

    /** A decision on one line, after its time and its order. */
    public String line(Decision decision) {
        Snapshot order = decision.snapshot();
        ZoneId shownIn = shown(order).map(shown -> shown.words().zone()).orElse(requireNonNullElse(zone, UTC));
        return STAMP.format(order.time().atZone(shownIn)) + "  " + advice(decision);
    }

    /** The same without the time. */
    public String advice(Decision decision) {
        String text = shown(decision.snapshot())
                .map(shown -> new DecisionLine(shown, decision.commands()).text())
                .orElseGet(() -> withoutModel(decision));
        return decision.snapshot().order() + "  " + text;
    }

    /** Prints a row for each order, and then the pools. */
    public void printStatuses(Terminal terminal, List<Status> statuses) {
        StatusTables.print(
                terminal,
                statuses.stream()
                        .map(status -> shown(status.snapshot()).orElseThrow())
                        .toList());
    }

    /** An old decision's policy may have been pruned. Its activities then go by their ids. */
    private static String withoutModel(Decision decision) {
        if (decision.snapshot().phase() != Phase.OPEN) {
            return Words.sentence(ShownOrder.ending(decision.snapshot()));
        }
        return decision.commands().isEmpty()
                ? "Nothing new to do."
                : "To do: " + Sheets.commands(decision.commands()) + ".";
    }

    private Optional<ShownOrder> shown(Snapshot order) {
        return view(order.policy())
                .map(view -> new ShownOrder(view, new OrderWords(order, view.model(), zoneOf(view.model()))));
    }

    private Optional<KindView> view(String policy) {
        return Optional.ofNullable(views.get(policy)).map(SoftReference::get).orElseGet(() -> {
            Optional<KindView> view = policies.apply(policy).map(Analyses::view);
            views.put(policy, new SoftReference<>(view));
            return view;
        });
    }

    private ZoneId zoneOf(Model model) {
        if (zone != null) {
            return zone;
        }
        WorkCalendar calendar = model.timing().calendar();
        return calendar == null ? UTC : calendar.zone();
    }
}
