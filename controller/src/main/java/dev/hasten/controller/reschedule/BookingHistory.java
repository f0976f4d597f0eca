package dev.hasten.controller.reschedule;

import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.schemas.Command;
import dev.hasten.solver.Network;
import java.util.Arrays;
import java.util.List;

/** What has been booked and ordered for one activity, in periods from the opening. */
final class BookingHistory {
    /** Stands in place of a period for something that has not happened. */
    static final int NONE = Integer.MIN_VALUE;

    /** The booking in force, and the one that held before this period's move. */
    int booked = NONE;

    int bookedBefore = NONE;
    boolean isMovedNow;

    /** The period in which the activity was first told to start. */
    int told = NONE;

    /** The cost of all the activity's moves. */
    double paid;

    /**
     * The history of each activity as of the period {@code now}. Commands for activities that the model lacks are left
     * out.
     */
    static BookingHistory[] of(Network network, List<SentCommand> commands, Periods periods, int now) {
        BookingHistory[] histories = new BookingHistory[network.size()];
        Arrays.setAll(histories, activity -> new BookingHistory());
        for (SentCommand sent : commands) {
            int activity = network.indexOf(sent.activity());
            if (activity >= 0) {
                histories[activity].add(sent, periods, now);
            }
        }
        return histories;
    }

    private void add(SentCommand sent, Periods periods, int now) {
        if (sent.isBooking()) {
            isMovedNow = sent.action().equals(Command.MOVE) && periods.reviewed(sent.time()) == now;
            booked = periods.ofStart(sent.booked());
            bookedBefore = isMovedNow ? bookedBefore : booked;
            paid = sent.paid();
        } else if (sent.action().equals(Command.START) && told == NONE) {
            told = periods.reviewed(sent.time());
        }
    }
}
