package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Options;
import dev.hasten.solver.expedite.UsualRules;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Gives each cell its menu, and keeps recent ones: cells whose activities have the same prices share one. */
final class Menus {
    private static final int KEPT_PLANS = 1 << 20;

    private final ExpediteModel model;
    private final Cells cells;
    private final Axis[] axes;
    private final UsualRules rules;
    private final Map<IntBuffer, Menu> kept = new HashMap<>();
    private long keptPlans;

    Menus(ExpediteModel model, Cells cells, Axis[] axes) {
        this.model = model;
        this.cells = cells;
        this.axes = axes;
        rules = new UsualRules(model);
    }

    /** All plans for a cell's open activities, or else only the usual one. */
    Menu of(int cell, int[] open, boolean usualOnly) {
        int[] only = usualOnly ? usualEfforts(cell, open) : null;
        int[] key = new int[2 * open.length];
        for (int axis = 0; axis < open.length; axis++) {
            key[2 * axis] = axes[open[axis]].priceList;
            key[2 * axis + 1] = only == null ? -1 : only[axis];
        }
        Menu menu = kept.get(IntBuffer.wrap(key));
        if (menu == null) {
            menu = Menu.of(
                    open,
                    axes,
                    (activity, option) -> only == null
                            || option == only[Arrays.binarySearch(open, activity)]
                            || goesOn(activity, option),
                    model.costs());
            keptPlans += menu.costs.length + 32;
            if (keptPlans > KEPT_PLANS) {
                kept.clear();
                keptPlans = 0;
            }
            kept.put(IntBuffer.wrap(key), menu);
        }
        return menu;
    }

    /**
     * Whether an option goes on with an upgrade that was bought. The usual plan includes that option, because an
     * upgraded activity has no other.
     */
    private boolean goesOn(int activity, int option) {
        Options options = model.activity(activity).options();
        return !options.isEffort(option) && options.buys(option) == null;
    }

    private int[] usualEfforts(int cell, int[] open) {
        double cost = 0;
        for (int activity : open) {
            cost += axes[activity].costs[0];
        }
        if (model.costs().affords(cost) && model.capacities().limits().isEmpty()) {
            return new int[open.length];
        }
        int[] plan = rules.usual(cells.corner(cell), open);
        return Arrays.stream(open).map(activity -> plan[activity]).toArray();
    }
}
