package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;

/**
 * Published when there is news about an order, such as a change of its plan, flags or phase.
 *
 * @param commands what has changed since the order's last decision
 */
public record Decision(@JsonUnwrapped Snapshot snapshot, List<Command> commands) {
    /**
     * The same decision for someone who may have missed earlier ones. Its commands restate every booking ahead, the
     * whole plan and every flag.
     */
    public Decision restated() {
        if (snapshot.pool() != null) {
            return new Decision(snapshot, snapshot.inForce());
        }
        List<Command> all = new ArrayList<>();
        snapshot.baseline().forEach((activity, time) -> {
            if (time.isAfter(snapshot.time())) {
                all.add(Command.booking(activity, snapshot.sequence() == 1 ? Command.BOOK : Command.MOVE, time, null));
            }
        });
        snapshot.plan()
                .forEach(
                        (activity, action) -> snapshot.command(activity, action).ifPresent(all::add));
        all.addAll(Command.chasing(snapshot.flags()));
        return new Decision(snapshot, all);
    }

    /** The unique id of a decision, from the name of its order or pool and that one's opening in epoch milliseconds. */
    public static String id(String name, long opened, long sequence) {
        return name + "/" + Math.floorDiv(opened, 1000) + "/" + sequence;
    }
}
