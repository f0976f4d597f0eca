package dev.hasten.server.notify;

import java.net.URI;
import java.util.List;
import java.util.regex.Pattern;

/** A message to people. Its texts are plain, on one line each, and short enough for every service. */
public record Notice(String title, List<Part> parts) {
    private static final int LONGEST_TITLE = 140;
    private static final int LONGEST_PART = 550;
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028\\u2029\\u202A-\\u202E\\u2066-\\u2069]+");

    public Notice {
        title = oneLine(title, LONGEST_TITLE);
    }

    /**
     * A paragraph, with a link below it.
     *
     * @param linkText our own words, never a user's
     */
    public record Part(String text, String linkText, URI link) {
        public Part {
            text = oneLine(text, LONGEST_PART);
        }
    }

    private static String oneLine(String text, int most) {
        String plain = CONTROL.matcher(text).replaceAll(" ").strip();
        if (plain.length() <= most) {
            return plain;
        }
        boolean wouldSplitCharacter = Character.isHighSurrogate(plain.charAt(most - 2));
        return plain.substring(0, wouldSplitCharacter ? most - 2 : most - 1) + "…";
    }
}
