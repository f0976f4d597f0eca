package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Use;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.shared.Requests;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The shared capacity that an order has whatever its pool says: by upgrades that were bought, and efforts that were
 * reported.
 */
final class TakenCapacity {
    /** A decision that has waited this long for its pool still belongs to the review that asked. */
    private static final long LONGEST_POOL_WAIT = 65_000;

    private final ExpediteModel model;
    private final Facts facts;
    private final Tracking tracking;
    private final List<SentCommand> commands;
    private final OrderUpgrades upgrades;
    private final long now;

    TakenCapacity(
            ExpediteModel model,
            Facts facts,
            Tracking tracking,
            List<SentCommand> commands,
            OrderUpgrades upgrades,
            long now) {
        this.model = model;
        this.facts = facts;
        this.tracking = tracking;
        this.commands = commands;
        this.upgrades = upgrades;
        this.now = now;
    }

    /** The shared units of an action of the order's model. */
    Map<String, Integer> unitsOf(int number, String action) {
        int[] plan = model.emptyPlan();
        plan[number] = model.activity(number).options().named(action);
        return Requests.sharedUnits(model, plan);
    }

    /** The capacity that is taken whatever the pool says, given the order's plan. */
    List<Use> under(Map<String, String> plan, boolean shadow) {
        List<Use> taken = new ArrayList<>();
        for (int number = 0; number < model.network().size(); number++) {
            OrderUpgrades.Bought purchase = purchase(number);
            if (purchase != null && release(number, purchase) > now) {
                taken.add(use(number, purchase.name(), Use.Basis.BOUGHT));
            }
            String reported = purchase == null && tracking.isOpen(number) ? standingReport(number) : null;
            // An effort that was commanded is the pool's to take away. In shadow nobody follows our commands.
            if (reported != null
                    && (shadow || !reported.equals(plan.get(model.network().id(number))))) {
                taken.add(use(number, reported, Use.Basis.REPORTED));
            }
        }
        taken.removeIf(use -> use.units().isEmpty());
        return taken;
    }

    private Use use(int number, String action, Use.Basis basis) {
        return new Use(model.network().id(number), action, unitsOf(number, action), basis);
    }

    OrderUpgrades.@Nullable Bought purchase(int number) {
        Activity activity = model.activity(number);
        if (activity.upgrades().isEmpty()) {
            return null;
        }
        OrderUpgrades.Bought known = upgrades.purchase(activity, tracking.reports(number));
        SentCommand command = SentCommand.purchases(commands).get(activity.id());
        // If the work has ended and the commanded purchase was never confirmed, it was probably made all the same.
        boolean likely = known == null
                && command != null
                && command.kind() == SentCommand.Kind.PURCHASE
                && tracking.isFinished(number)
                && !OrderUpgrades.isDeclined(tracking.reports(number), command.action());
        return likely ? new OrderUpgrades.Bought(requireNonNull(command).action(), null, command.time(), false) : known;
    }

    /** The effort last reported, unless another has been commanded since. */
    private @Nullable String standingReport(int number) {
        Reports.Choice last = null;
        for (Reports.Choice choice : tracking.reports(number).choices()) {
            if (!choice.declined()) {
                last = choice;
            } else if (last != null && last.effort().equals(choice.effort())) {
                last = null;
            }
        }
        for (SentCommand command : commands) {
            if (last != null
                    && command.activity().equals(model.network().id(number))
                    && command.time() >= last.time()
                    && !command.action().equals(last.effort())) {
                return null;
            }
        }
        return last == null ? null : last.effort();
    }

    /** When the next purchase gives its units back; or {@link Fact#FOREVER}. */
    long nextRelease() {
        long next = Fact.FOREVER;
        for (int number = 0; number < model.network().size(); number++) {
            OrderUpgrades.Bought purchase = purchase(number);
            if (purchase != null
                    && release(number, purchase) > now
                    && !unitsOf(number, purchase.name()).isEmpty()) {
                next = Math.min(next, release(number, purchase));
            }
        }
        return next;
    }

    /**
     * When a purchase gives its units back: a period after its command if it was made within that period, and otherwise
     * a period after it was reported.
     */
    private long release(int number, OrderUpgrades.Bought purchase) {
        Timing timing = model.timing();
        SentCommand command =
                SentCommand.purchases(commands).get(model.network().id(number));
        if (command != null && command.action().equals(purchase.name())) {
            long release = timing.after(reviewJustBefore(command.time()), 1);
            if (purchase.time() < release) {
                return release;
            }
        }
        return timing.after(purchase.time(), 1);
    }

    /**
     * The time of the review that led to a command, if the command came just after it; otherwise the command's own
     * time. Without this, a van that was granted a moment after one review would still be away at the next.
     */
    private long reviewJustBefore(long time) {
        Timing timing = model.timing();
        long period = timing.period().toMillis();
        long since = Math.floorMod(
                timing.working(time)
                        - timing.working(facts.opened())
                        - timing.settle().toMillis(),
                period);
        return since <= Math.min(LONGEST_POOL_WAIT, period / 4) ? timing.real(timing.working(time) - since) : time;
    }
}
