package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Offer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Makes sure that an upgrade is commanded only once, and that taking it back is a command too. */
final class Purchases {
    private Purchases() {}

    /** Turns the changes to an order's plan into commands, given the commands that were sent before. */
    static List<Command> among(
            List<Command> changes, Map<String, String> plan, ObservedOrder view, List<SentCommand> sent) {
        if (changes.isEmpty()) {
            return changes;
        }
        List<Offer> offers = view.seen().offers(plan);
        Map<String, SentCommand> standing = SentCommand.purchases(sent);
        List<Command> commands = new ArrayList<>();
        for (Command change : changes) {
            SentCommand earlier = standing.get(change.activity());
            if (earlier != null && earlier.action().equals(change.action())) {
                continue;
            }
            if (earlier != null) {
                String id = SentCommand.purchaseId(view.facts(), earlier.activity(), earlier.action());
                commands.add(new Command(earlier.activity(), Command.WITHDRAW, null, null, null, null, id, null, null));
            }
            Offer.command(offers, change.activity(), change.action()).ifPresent(commands::add);
        }
        return commands;
    }
}
