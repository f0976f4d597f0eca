package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Standing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What consumers have been told of an order.
 *
 * @param sequence the number of the latest decision, or 0 before the first
 * @param commands every effort commanded, and each activity's last two bookings, oldest first
 * @param status a hash of what the latest status record said, or 0 if there is none
 * @param declines how many declined efforts the latest decision knew of
 * @param links for a reference such as a container, the orders to which its events are passed on
 */
public record Published(
        long sequence,
        Phase phase,
        Map<String, String> plan,
        Map<String, String> flags,
        List<SentCommand> commands,
        long status,
        @Nullable Standing standing,
        Map<String, Chase> chases,
        int declines,
        Approvals approvals,
        TrackRecord track,
        Links links) {
    public static final Published NOTHING = ofPool(0, 0, Map.of());

    /** What is kept for a pool: the number of its last decision, the hash of its last status record, and its flags. */
    static Published ofPool(long sequence, long status, Map<String, String> flags) {
        return new Published(
                sequence,
                Phase.OPEN,
                Map.of(),
                flags,
                List.of(),
                status,
                null,
                Map.of(),
                0,
                Approvals.NONE,
                TrackRecord.NONE,
                Links.NONE);
    }

    /** Adds new commands to the sent ones. In shadow only bookings and purchases are added. */
    static List<SentCommand> commandsWith(List<SentCommand> commands, List<Command> more, long time, boolean shadow) {
        List<SentCommand> sent = new ArrayList<>(commands);
        for (Command command : more) {
            Instant start = command.time();
            if (start != null) {
                addBooking(sent, command, start, time);
            } else if (command.purchase() != null) {
                sent.add(purchase(command, time, shadow));
            } else if (!shadow) {
                sent.add(new SentCommand(time, command.activity(), command.action()));
            }
        }
        return sent;
    }

    /** Only an activity's last two bookings are kept, so each carries the total cost of all moves so far. */
    private static void addBooking(List<SentCommand> sent, Command command, Instant start, long time) {
        List<SentCommand> earlier = sent.stream()
                .filter(old -> old.isBooking() && old.activity().equals(command.activity()))
                .toList();
        double paidBefore =
                earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1).paid();
        if (earlier.size() > 1) {
            sent.remove(earlier.get(0));
        }
        double paid = paidBefore + requireNonNullElse(command.cost(), 0.0);
        sent.add(new SentCommand(
                time, command.activity(), command.action(), start.toEpochMilli(), paid, SentCommand.Kind.BOOKING));
    }

    private static SentCommand purchase(Command command, long time, boolean shadow) {
        SentCommand.Kind buying = shadow ? SentCommand.Kind.SHADOW_PURCHASE : SentCommand.Kind.PURCHASE;
        SentCommand.Kind kind = command.action().equals(Command.WITHDRAW) ? SentCommand.Kind.WITHDRAWAL : buying;
        Instant buyBy = command.buyBy();
        long lapses = buyBy == null ? Fact.NEVER : buyBy.toEpochMilli();
        return new SentCommand(
                time, command.activity(), command.action(), lapses, requireNonNullElse(command.cost(), 0.0), kind);
    }

    /** A command for each entry of the plan {@code after} that is new or has changed. */
    static List<Command> changes(Map<String, String> before, Map<String, String> after) {
        List<Command> changes = new ArrayList<>();
        after.forEach((activity, action) -> {
            if (!action.equals(before.get(activity))) {
                changes.add(new Command(activity, action));
            }
        });
        return changes;
    }
}
