package dev.hasten.solver.expedite;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a plan can choose for an activity, by number: its efforts, then buying each upgrade, and then going on with one
 * that was bought.
 *
 * <p>An activity's position is its units done while it has no upgrade. Beyond its length follow the periods that have
 * been done of the first upgrade's leg, from 1 up, then those of the second, and so on. {@link Activity#finished} is
 * the last.
 */
public record Options(Activity activity) {
    public int count() {
        return activity.efforts().size()
                + activity.upgrades().size()
                + Math.min(1, activity.upgrades().size());
    }

    public boolean isEffort(int option) {
        return option < activity.efforts().size();
    }

    /** The upgrade that an option buys; null if it buys none. */
    public @Nullable Upgrade buys(int option) {
        int upgrade = option - activity.efforts().size();
        return upgrade >= 0 && upgrade < activity.upgrades().size()
                ? activity.upgrades().get(upgrade)
                : null;
    }

    /** What an option costs beside the budget. */
    public double fee(int option) {
        Upgrade upgrade = buys(option);
        return upgrade == null ? 0 : upgrade.fee();
    }

    /** The units of capacity that an option takes in one period. Going on with a bought upgrade takes none. */
    public Map<String, Integer> uses(int option) {
        if (isEffort(option)) {
            return activity.efforts().get(option).uses();
        }
        Upgrade upgrade = buys(option);
        return upgrade == null ? Map.of() : upgrade.uses();
    }

    /** Whether a position is on an upgrade's leg. */
    public boolean isUpgraded(int position) {
        return position >= activity.length();
    }

    /** Whether an option can be taken at a position. */
    public boolean allows(int option, int position) {
        if (isUpgraded(position)) {
            return option == count() - 1;
        }
        Upgrade upgrade = buys(option);
        return isEffort(option) || (upgrade != null && position <= upgrade.until());
    }

    /** Whether it can make progress there. */
    public boolean moves(int option, int position) {
        return !isEffort(option) || activity.efforts().get(option).moves(position);
    }

    /** The option of the usual plan at a position. */
    public int usual(int position) {
        return isUpgraded(position) ? count() - 1 : 0;
    }

    /** The upgrade on whose leg an option works at a position. */
    public Upgrade upgrade(int option, int position) {
        if (!isUpgraded(position)) {
            return requireNonNull(buys(option));
        }
        int index = 0;
        int periods = position - activity.length();
        while (periods >= activity.upgrades().get(index).positions()) {
            periods -= activity.upgrades().get(index++).positions();
        }
        return activity.upgrades().get(index);
    }

    /** The position at which so many periods of an upgrade's leg are done, from 1 up. */
    public int position(Upgrade upgrade, int done) {
        int start = activity.length();
        for (int i = 0; !activity.upgrades().get(i).name().equals(upgrade.name()); i++) {
            start += activity.upgrades().get(i).positions();
        }
        return start + done - 1;
    }

    /** The periods done of an upgrade's leg at a position; 0 while it is being bought. */
    public int periodsDone(Upgrade upgrade, int position) {
        return isUpgraded(position) ? position - position(upgrade, 0) : 0;
    }

    /** The action that an option stands for at a position. */
    public String name(int option, int position) {
        return isEffort(option)
                ? activity.efforts().get(option).name()
                : upgrade(option, position).name();
    }

    /** The number of the effort, or of the purchase, with a name; or -1. */
    public int named(String name) {
        for (int i = 0; i < activity.upgrades().size(); i++) {
            if (activity.upgrades().get(i).name().equals(name)) {
                return activity.efforts().size() + i;
            }
        }
        return activity.effortNamed(name);
    }

    /** The names of the efforts, and then of the upgrades. */
    public List<String> names() {
        return Stream.concat(
                        activity.efforts().stream().map(Effort::name),
                        activity.upgrades().stream().map(Upgrade::name))
                .toList();
    }
}
