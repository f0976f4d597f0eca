package dev.hasten.schemas;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something to do from now on.
 *
 * @param action such as an effort's name, {@code start} or {@link #CHASE}
 * @param order which of a pool's orders it is for
 * @param resource what is to do the work, in a pool that shares several
 */
public record Command(
        String activity,
        String action,
        @Nullable String order,
        @Nullable String resource) {
    /** Find out what is happening: the activity has been flagged. */
    public static final String CHASE = "chase";

    /** The one flag that brings a command of its own, and no chase. */
    public static final String CRITICAL = "critical";

    /** The commands to chase flagged activities. */
    public static List<Command> chasing(Map<String, String> flags) {
        return flags.entrySet().stream()
                .filter(flag -> !flag.getValue().equals(CRITICAL))
                .map(flag -> new Command(flag.getKey(), CHASE))
                .toList();
    }

    /** A command for the decision's own order. */
    public Command(String activity, String action) {
        this(activity, action, null, null);
    }
}
