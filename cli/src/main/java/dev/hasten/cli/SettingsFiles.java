package dev.hasten.cli;

import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.Spelling;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the files of webhooks, notifications, senders and access have in common. */
final class SettingsFiles {
    /** A name that can stand in a consumer group, a metric and a command line. */
    private static final Pattern NAME = Pattern.compile("[\\w-]{1,100}");

    private SettingsFiles() {}

    /** An entry's name. It is refused if an earlier entry has taken it. */
    static String name(Item entry, Set<String> taken) {
        Item name = entry.required("name");
        if (!NAME.matcher(name.text()).matches() || taken.contains(name.text())) {
            throw name.fault("Each entry needs a `name` of its own, made of ASCII letters, digits, `_` and `-`.");
        }
        return name.text();
    }

    /** A secret that an entry points to with a field such as {@code secretFile} or {@code secretEnv}. */
    static String secret(Item entry, String stem, Path file, Map<String, String> environment) {
        return entry.optional(stem + "File")
                .map(path -> Secrets.inFile(file.resolveSibling(path.text())))
                .or(() -> entry.optional(stem + "Env").map(variable -> environment.get(variable.text())))
                .orElseThrow(() -> entry.fault("The entry has no " + stem + ". Give `" + stem + "File`, or `" + stem
                        + "Env` with a variable that is set."))
                .strip();
    }

    /** The values of a field that holds one or a list. */
    static Set<String> texts(Item entry, String field) {
        return entry.optional(field).map(Item::oneOrMore).orElse(List.of()).stream()
                .map(Item::text)
                .collect(Collectors.toSet());
    }

    static Map<String, String> labels(Item entry) {
        Map<String, String> labels = new TreeMap<>();
        entry.optional("labels")
                .map(Item::fields)
                .orElse(Map.of())
                .forEach((label, value) -> labels.put(label, value.text()));
        return labels;
    }

    /** The constant that an item names, in any letter case. The noun, such as "a role", is for the error message. */
    static <T> T choice(Item item, T[] known, String noun) {
        List<String> words = Arrays.stream(known).map(Object::toString).toList();
        int place = words.indexOf(item.text().toLowerCase(Locale.ROOT));
        if (place < 0) {
            throw item.fault(
                    Spelling.quote(item.text()) + " is not " + noun + "." + Spelling.suggest(item.text(), words));
        }
        return known[place];
    }

    static ZoneId zone(Item item) {
        try {
            return ZoneId.of(item.text());
        } catch (DateTimeException e) {
            throw item.fault(Spelling.quote(item.text()) + " is not a time zone. Write it like `Europe/Berlin`.");
        }
    }
}
