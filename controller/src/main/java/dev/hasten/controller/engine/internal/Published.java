package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Sent;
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
 * @param sequence of the latest decision; 0 before the first
 * @param commands every effort commanded, and each activity's last two bookings, oldest first
 * @param status a hash of what the latest status record said; 0 if there is none
 * @param declines how many the latest decision knew of
 * @param links the orders to which its events are passed on
 */
public record Published(
        long sequence,
        Phase phase,
        Map<String, String> plan,
        Map<String, String> flags,
        List<Sent> commands,
        long status,
        @Nullable Standing standing,
        Map<String, Chase> chases,
        int declines,
        Approvals approvals,
        TrackRecord track,
        Links links) {
    public static final Published NOTHING = new Published(
            0,
            Phase.OPEN,
            Map.of(),
            Map.of(),
            List.of(),
            0,
            null,
            Map.of(),
            0,
            Approvals.NONE,
            TrackRecord.NONE,
            Links.NONE);

    Published with(Links others) {
        return new Published(
                sequence, phase, plan, flags, commands, status, standing, chases, declines, approvals, track, others);
    }

    /** The commands with more. In shadow only bookings and purchases are kept, since neither may be made twice. */
    static List<Sent> commandsWith(List<Sent> commands, List<Command> more, long time, boolean shadow) {
        List<Sent> sent = new ArrayList<>(commands);
        for (Command command : more) {
            Instant booked = command.time();
            if (booked != null) {
                List<Sent> earlier = sent.stream()
                        .filter(old -> old.isBooking() && old.activity().equals(command.activity()))
                        .toList();
                double paid =
                        earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1).paid();
                if (earlier.size() > 1) {
                    sent.remove(earlier.get(0));
                }
                sent.add(new Sent(
                        time,
                        command.activity(),
                        command.action(),
                        booked.toEpochMilli(),
                        paid + requireNonNullElse(command.cost(), 0.0),
                        Sent.Kind.BOOKING));
            } else if (command.purchase() != null) {
                Sent.Kind buying = shadow ? Sent.Kind.SHADOW_PURCHASE : Sent.Kind.PURCHASE;
                Instant buyBy = command.buyBy();
                sent.add(new Sent(
                        time,
                        command.activity(),
                        command.action(),
                        buyBy == null ? Fact.NEVER : buyBy.toEpochMilli(),
                        requireNonNullElse(command.cost(), 0.0),
                        command.action().equals(Command.WITHDRAW) ? Sent.Kind.WITHDRAWAL : buying));
            } else if (!shadow) {
                sent.add(new Sent(time, command.activity(), command.action()));
            }
        }
        return sent;
    }

    /** The entries of {@code after} that {@code before} lacks or has otherwise. */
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
