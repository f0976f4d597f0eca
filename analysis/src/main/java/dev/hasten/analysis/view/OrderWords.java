package dev.hasten.analysis.view;

import dev.hasten.analysis.page.Page;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Model;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An order's times, money and commands as people say them. The tower, the notices and the terminal all use it. */
public record OrderWords(Snapshot order, Model model, ZoneId zone) {
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
    private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern("d MMM HH:mm z", Locale.ENGLISH);

    /** The verb for each action that Hasten itself names. Any other action is an effort that a user has named. */
    private static final Map<String, String> VERBS = Map.of(
            Command.CHASE,
            "chase",
            Command.START,
            "start",
            Command.PAUSE,
            "pause",
            "abandon",
            "abandon",
            "alert",
            "keep an eye on",
            "clear",
            "stop watching");

    private static final int MOST_COMMANDS = 4;
    private static final long MINUTES_A_DAY = 1440;

    /** An activity's name for people, or its id if the model does not know it. */
    public String title(String activity) {
        int number = model.isPooled() ? -1 : model.network().indexOf(activity);
        return number < 0 ? activity : Titles.of(model, number);
    }

    /** A date, with the time of day if the model's period is shorter than a day. */
    public String time(Instant time) {
        return model.timing().period().toDays() >= 1 ? DAY.format(time.atZone(zone)) : minute(time);
    }

    private String minute(Instant time) {
        return MINUTE.format(time.atZone(zone));
    }

    /** The time from one instant to another, such as "3 days". */
    static String span(Instant from, Instant to) {
        long minutes = Duration.between(from, to).abs().toMinutes();
        if (minutes >= MINUTES_A_DAY) {
            return Page.count(Math.round((double) minutes / MINUTES_A_DAY), "day");
        }
        if (minutes >= 60) {
            return Page.count(Math.round(minutes / 60.0), "hour");
        }
        return Page.count(Math.max(1, minutes), "minute");
    }

    /** The same, but a day or more is counted between the two dates, as a reader would who sees only those. */
    String spanOfDates(Instant from, Instant to) {
        if (Duration.between(from, to).abs().toDays() == 0) {
            return span(from, to);
        }
        long days = ChronoUnit.DAYS.between(LocalDate.ofInstant(from, zone), LocalDate.ofInstant(to, zone));
        return Page.count(Math.abs(days), "day");
    }

    /** An amount in the order's currency. */
    public String money(double amount) {
        return Page.money(amount, order.currency());
    }

    /** Such as "buy air for Freight (2,020 USD, on offer until 10 Mar 08:00 UTC) and chase Making". */
    public String commands(List<Command> commands) {
        return listed(commands.stream().map(this::command).toList(), MOST_COMMANDS);
    }

    /** Such as "A, B and C". Items beyond the first {@code most} are only counted. */
    public static String listed(List<String> items, int most) {
        List<String> parts = new ArrayList<>(items.subList(0, Math.min(most, items.size())));
        if (items.size() > most) {
            parts.add(items.size() - most + " more");
        }
        int last = parts.size() - 1;
        return last < 1
                ? String.join("", parts)
                : String.join(", ", parts.subList(0, last)) + " and " + parts.get(last);
    }

    /** One command, as a phrase that starts with a verb in lower case. */
    public String command(Command command) {
        if (command.order() != null) {
            return inPool(command);
        }
        String title = title(command.activity());
        Double cost = command.cost();
        Instant start = command.time();
        if (start != null) {
            String preposition = command.action().equals(Command.BOOK) ? " for " : " to ";
            return command.action() + " " + title + preposition + time(start) + price("costs ", cost, "");
        }
        if (command.purchase() != null && command.action().equals(Command.WITHDRAW)) {
            return "do not buy the upgrade of " + title + " after all";
        }
        if (cost != null && buysUpgrade(command)) {
            return purchase(command, cost);
        }
        String verb = VERBS.get(command.action());
        String phrase = verb == null ? "switch " + title + " to " + command.action() : verb + " " + title;
        return phrase + price("", cost, " a " + KindView.unitOf(model));
    }

    /** A command is for now, however long the offer lasts. A proposal says how long there is to approve it. */
    private String purchase(Command command, double fee) {
        String buy = "buy " + command.action() + " for " + title(command.activity());
        if (command.purchase() != null) {
            return buy + " now (" + money(fee) + ")";
        }
        Instant buyBy = command.buyBy();
        return buy + " (" + money(fee) + (buyBy == null ? "" : ", on offer until " + minute(buyBy)) + ")";
    }

    /** A pool's command names one of its orders, and the resource if the pool has several. */
    private static String inPool(Command command) {
        if (command.resource() != null) {
            return command.action() + " " + command.activity() + " of " + command.order() + " on " + command.resource();
        }
        return switch (command.action()) {
            case Command.CHASE -> "chase " + command.activity() + " of " + command.order();
            case "overtime" -> "work overtime on " + command.order();
            case "normal" -> "work on " + command.order() + " at normal pace";
            default -> command.action() + " " + command.order();
        };
    }

    private boolean buysUpgrade(Command command) {
        return order.offers().stream()
                .anyMatch(offer -> offer.activity().equals(command.activity())
                        && offer.upgrade().equals(command.action()));
    }

    private String price(String before, @Nullable Double cost, String after) {
        return cost == null || cost == 0 ? "" : " (" + before + money(cost) + after + ")";
    }
}
