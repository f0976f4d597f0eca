package dev.hasten.schemas;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Wording that error messages share. */
public final class Spelling {
    private static final int LISTED = 12;
    private static final int QUOTED = 80;

    private Spelling() {}

    /** A sentence, with a leading space, that names the word most like a wrong one, or else lists the right ones. */
    public static String suggest(String wrong, Collection<String> known) {
        DamerauLevenshteinDistance edits =
                new DamerauLevenshteinDistance(wrong.length() < 4 ? 1 : Math.min(3, 1 + wrong.length() / 4));
        ToIntFunction<String> distance =
                word -> edits.apply(wrong.toLowerCase(Locale.ROOT), word.toLowerCase(Locale.ROOT));
        Optional<String> nearest =
                known.stream().filter(word -> distance.applyAsInt(word) >= 0).min(Comparator.comparingInt(distance));
        if (nearest.isPresent()) {
            return " Did you mean " + quote(nearest.get()) + "?";
        }
        String listed = known.stream().limit(LISTED).map(Spelling::quote).collect(Collectors.joining(", "));
        return known.isEmpty() ? "" : " Use one of " + listed + (known.size() > LISTED ? " and so on." : ".");
    }

    /** A user's text in backquotes, cut short if it is long. */
    public static String quote(String text) {
        boolean cut = text.codePointCount(0, text.length()) > QUOTED;
        return "`" + (cut ? text.substring(0, text.offsetByCodePoints(0, QUOTED)) + "…" : text) + "`";
    }
}
