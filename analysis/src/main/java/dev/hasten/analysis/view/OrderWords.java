package dev.hasten.analysis.view;

import dev.hasten.analysis.page.Page;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Model;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** An order's times, money and commands as people say them, with its activities under their names. */
public record OrderWords(Snapshot order, Model model, ZoneId zone) {
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
    private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern("d MMM HH:mm z", Locale.ENGLISH);
    private static final Set<String> VERBS = Set.of(Command.CHASE, Command.START, Command.PAUSE, "abandon", "alert");
    private static final int MOST_COMMANDS = 4;
    private static final long MINUTES_A_DAY = 1440;

    /** An activity's name. */
    public String title(String activity) {
        int number = model.isPooled() ? -1 : model.network().indexOf(activity);
        return number < 0 ? activity : model.title(number);
    }

    /** A time, as finely as the model's period warrants. */
    String time(Instant time) {
        return model.timing().period().toDays() >= 1 ? DAY.format(time.atZone(zone)) : minute(time);
    }

    private String minute(Instant time) {
        return MINUTE.format(time.atZone(zone));
    }

    /** The time from one instant to another, such as "3 days". */
    static String span(Instant from, Instant to) {
        long minutes = Duration.between(from, to).abs().toMinutes();
        if (minutes >= MINUTES_A_DAY) {
            return count(Math.round((double) minutes / MINUTES_A_DAY), "day");
        }
        return minutes >= 60 ? count(Math.round(minutes / 60.0), "hour") : count(Math.max(1, minutes), "minute");
    }

    private static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    String money(double amount) {
        return Page.money(amount, order.currency());
    }

    /** Such as "buy air for Freight (2,020 USD, by 10 Mar 08:00 UTC) and chase Making". */
    public String commands(List<Command> commands) {
        List<String> parts = new ArrayList<>(
                commands.stream().limit(MOST_COMMANDS).map(this::command).toList());
        if (commands.size() > MOST_COMMANDS) {
            parts.add(commands.size() - MOST_COMMANDS + " more");
        }
        int last = parts.size() - 1;
        return last < 1
                ? String.join("", parts)
                : String.join(", ", parts.subList(0, last)) + " and " + parts.get(last);
    }

    private String command(Command command) {
        String title = title(command.activity());
        Double cost = command.cost();
        Instant time = command.time();
        Instant buyBy = command.buyBy();
        if (command.order() != null) {
            return command.action() + " " + (command.resource() == null ? "" : title + " of ") + command.order();
        }
        if (time != null) {
            return command.action() + " " + title + " to " + time(time)
                    + (cost == null || cost == 0 ? "" : " (" + money(cost) + ")");
        }
        if (cost != null
                && order.offers().stream()
                        .anyMatch(offer -> offer.activity().equals(command.activity())
                                && offer.upgrade().equals(command.action()))) {
            return "buy " + command.action() + " for " + title + " (" + money(cost)
                    + (buyBy == null ? "" : ", by " + minute(buyBy)) + ")";
        }
        String price = cost == null || cost == 0 ? "" : " (" + money(cost) + " a " + KindView.unitOf(model) + ")";
        return (VERBS.contains(command.action())
                        ? command.action() + " " + title
                        : "switch " + title + " to " + command.action())
                + price;
    }
}
