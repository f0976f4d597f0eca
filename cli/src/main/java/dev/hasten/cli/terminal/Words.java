package dev.hasten.cli.terminal;

import dev.hasten.analysis.page.Page;
import dev.hasten.schemas.Rejection;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Rejections and numbers in plain words. */
public final class Words {
    private Words() {}

    /** A rejection with its place. */
    public static String rejection(Rejection rejection) {
        return rejection.origin() + ": " + rejection.reason();
    }

    /** The names of some files, without their folders. */
    public static String fileNames(List<Path> files) {
        return files.stream().map(file -> String.valueOf(file.getFileName())).collect(Collectors.joining(", "));
    }

    /** Such as "1 event" or "2,048 events". */
    public static String count(long count, String noun) {
        return Page.count(count, noun);
    }

    /** A number with two decimals. A whole number has none, and a small one has two significant digits. */
    public static String number(double value) {
        if (value == Math.rint(value)) {
            return String.format(Locale.ROOT, "%,.0f", value);
        }
        return String.format(Locale.ROOT, Math.abs(value) < 0.1 ? "%.2g" : "%,.2f", value);
    }

    /** The same, followed by a currency if there is one. */
    public static String amount(double value, @Nullable String currency) {
        return currency == null ? number(value) : number(value) + " " + currency;
    }

    /** An amount without its cents, unless it is below 10. */
    static String roughAmount(double value, @Nullable String currency) {
        return amount(Math.abs(value) >= 10 ? Math.rint(value) : value, currency);
    }

    /** A phrase as a sentence. The phrase must not start with a user's own text, whose letter case matters. */
    static String sentence(String phrase) {
        return phrase.isEmpty() ? "" : StringUtils.capitalize(phrase) + ".";
    }

    /** Joins the parts that are not empty. */
    static String join(String separator, String... parts) {
        return Arrays.stream(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(separator));
    }
}
