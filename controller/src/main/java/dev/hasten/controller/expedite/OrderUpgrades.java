package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Offer;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Stakes;
import dev.hasten.solver.expedite.Upgrade;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The upgrades of one order: which are bought, and which are still on offer.
 *
 * <p>An upgrade is bought from its first {@code effort} event. Without such an event it counts as bought from its
 * command, except under {@code confirm}, in shadow, if it was declined, or if an ordinary effort was reported after the
 * command. A rework starts the bought leg again, and buys nothing.
 */
final class OrderUpgrades {
    private final ExpediteModel model;
    private final Facts facts;
    private final Tracking tracking;
    private final Map<String, SentCommand> commanded;
    private final Map<Integer, Bought> bought = new HashMap<>();

    /** A purchase; its upgrade is null if the model no longer has one of that name. */
    record Bought(String name, @Nullable Upgrade upgrade, long time, boolean reported) {}

    OrderUpgrades(ExpediteModel model, Facts facts, Tracking tracking, List<SentCommand> commands) {
        this.model = model;
        this.facts = facts;
        this.tracking = tracking;
        commanded = SentCommand.purchases(commands);
        for (int number = 0; number < model.network().size(); number++) {
            Activity activity = model.activity(number);
            if ((!activity.upgrades().isEmpty() || commanded.containsKey(activity.id()))
                    && !tracking.isFinished(number)) {
                Bought purchase = purchase(activity, tracking.reports(number));
                if (purchase != null) {
                    bought.put(number, purchase);
                }
            }
        }
    }

    private static @Nullable Upgrade named(Activity activity, String name) {
        return activity.options().buys(activity.options().named(name));
    }

    /** What was bought for an activity, even a finished one; null if nothing was. */
    @Nullable
    Bought purchase(Activity activity, Reports reports) {
        SentCommand command = commanded.get(activity.id());
        boolean followed = command != null
                && command.kind() == SentCommand.Kind.PURCHASE
                && !model.timing().reporting().confirm();
        for (Reports.Choice choice : reports.choices()) {
            Upgrade upgrade = named(activity, choice.effort());
            if (upgrade != null && !choice.declined()) {
                return new Bought(upgrade.name(), upgrade, choice.time(), true);
            }
        }
        if (command == null
                || !followed
                || isDeclined(reports, command.action())
                || wentOnWithout(activity, reports, command)) {
            return null;
        }
        return new Bought(command.action(), named(activity, command.action()), command.time(), false);
    }

    /** Whether an effort was reported after a command to buy, which shows that the work goes on without the upgrade. */
    private static boolean wentOnWithout(Activity activity, Reports reports, SentCommand command) {
        return reports.choices().stream()
                .anyMatch(choice -> !choice.declined()
                        && choice.time() > command.time()
                        && activity.effortNamed(choice.effort()) >= 0);
    }

    static boolean isDeclined(Reports reports, String name) {
        return reports.choices().stream()
                .anyMatch(choice -> choice.declined() && choice.effort().equals(name));
    }

    /** An activity as the order has it: the leg that was bought, or else with the upgrades that it can still have. */
    Activity own(int number, Activity activity) {
        Bought purchase = bought.isEmpty() ? null : bought.get(number);
        if (purchase != null) {
            return purchase.upgrade != null ? purchase.upgrade.replacing(activity) : activity.offering(List.of());
        }
        if (activity.upgrades().isEmpty()) {
            return activity;
        }
        Reports reports = tracking.reports(number);
        List<Upgrade> left = activity.upgrades().stream()
                .filter(upgrade -> !isDeclined(reports, upgrade.name())
                        && (upgrade.until() > 0 || reports.firstSign() == Fact.NEVER))
                .toList();
        return left.size() == activity.upgrades().size() ? activity : activity.offering(left);
    }

    /** When an activity's upgrade was bought, or {@link Fact#NEVER}. */
    long boughtAt(int number) {
        Bought purchase = bought.isEmpty() ? null : bought.get(number);
        return purchase == null || purchase.upgrade == null ? Fact.NEVER : purchase.time;
    }

    /** The units of capacity that the purchases since some time have taken. */
    Map<String, Integer> unitsTaken(long since) {
        Map<String, Integer> units = new TreeMap<>();
        for (Bought purchase : bought.values()) {
            if (purchase.upgrade != null && purchase.time >= since) {
                purchase.upgrade.uses().forEach((name, count) -> units.merge(name, count, Integer::sum));
            }
        }
        return units;
    }

    /** When an open activity's work began: for an upgraded one, at the purchase or at a later rework. */
    long began(int number) {
        long purchase = boughtAt(number);
        if (purchase == Fact.NEVER || !tracking.isOpen(number)) {
            return tracking.began(number);
        }
        return Math.max(
                purchase,
                Math.max(tracking.ready(number), tracking.reports(number).reworked()));
    }

    /** The name of an upgrade that was bought, although the model no longer has it; else null. */
    @Nullable
    String unknown(int number) {
        Bought purchase = bought.isEmpty() ? null : bought.get(number);
        return purchase != null && purchase.upgrade == null ? purchase.name : null;
    }

    /** For each activity, the upgrade that it was last told to buy. */
    Map<String, String> commanded() {
        if (commanded.isEmpty()) {
            return Map.of();
        }
        Map<String, String> names = new TreeMap<>();
        commanded.forEach((activity, purchase) -> names.put(activity, purchase.action()));
        return names;
    }

    /** The same without what was only advised in shadow, on which nobody can have acted. */
    Map<String, String> commandedForReal() {
        Map<String, String> names = new TreeMap<>(commanded());
        names.keySet()
                .removeIf(activity -> requireNonNull(commanded.get(activity)).kind() != SentCommand.Kind.PURCHASE);
        return names;
    }

    /** The commands whose upgrades count as bought, although no event has reported them or any work since. */
    List<SentCommand> unconfirmed() {
        List<SentCommand> unconfirmed = new ArrayList<>(0);
        bought.forEach((number, purchase) -> {
            if (!purchase.reported && tracking.reports(number).lastSign() <= purchase.time) {
                unconfirmed.add(requireNonNull(commanded.get(model.network().id(number))));
            }
        });
        return unconfirmed;
    }

    /** A number that changes with every purchase, and with the sign that ends an offer. */
    long hash() {
        long hash = 0;
        for (int number = 0; number < model.network().size(); number++) {
            if (!model.activity(number).upgrades().isEmpty()) {
                hash = 31 * hash + boughtAt(number) + tracking.reports(number).firstSign();
            }
        }
        return hash;
    }

    /**
     * An open activity's offers under a plan.
     *
     * @param passes the earliest time at which the activity can have done more than so many units
     */
    List<Offer> offers(int number, Activity own, int done, IntToLongFunction passes, Map<String, String> plan) {
        String id = own.id();
        Bought purchase = bought.get(number);
        SentCommand command = commanded.get(id);
        if (purchase != null) {
            boolean told = command != null && command.action().equals(purchase.name);
            double fee = told ? requireNonNull(command).paid() : fee(id, requireNonNull(purchase.upgrade));
            long buyBy = told && !purchase.reported ? requireNonNull(command).booked() : Fact.NEVER;
            return List.of(new Offer(
                    id,
                    purchase.name,
                    fee,
                    buyBy == Fact.NEVER ? null : Instant.ofEpochMilli(buyBy),
                    told ? SentCommand.purchaseId(facts, id, purchase.name) : null,
                    purchase.reported));
        }
        List<Offer> offers = new ArrayList<>();
        for (Upgrade upgrade : own.upgrades()) {
            if (done <= upgrade.until()) {
                long lapses = passes.applyAsLong(upgrade.until());
                String name =
                        upgrade.name().equals(plan.get(id)) ? SentCommand.purchaseId(facts, id, upgrade.name()) : null;
                offers.add(new Offer(
                        id,
                        upgrade.name(),
                        fee(id, upgrade),
                        lapses == Fact.FOREVER ? null : Instant.ofEpochMilli(lapses),
                        name,
                        false));
            }
        }
        return offers;
    }

    double fee(String activity, Upgrade upgrade) {
        return Figures.round(
                model.stakes()
                        .at(
                                activity,
                                Stakes.feeOf(upgrade.name()),
                                upgrade.fee(),
                                model.stakes().values(facts.labels())),
                10);
    }
}
