package dev.hasten.ingest.text;

import java.text.Normalizer;

/** Evens out differences in text that a reader cannot see, such as no-break spaces and separately stored accents. */
public final class TypedText {
    private TypedText() {}

    /** With accents joined to their letters, plain spaces for no-break ones, and no spaces or zero bytes around it. */
    public static String plain(String text) {
        if (isPrintableAscii(text)) {
            return text.strip();
        }
        return Normalizer.normalize(text, Normalizer.Form.NFC)
                .replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace("\0", "")
                .strip();
    }

    /**
     * With full-width letters, digits and signs as the usual ones. It is for numbers, dates and keywords, and not for
     * names.
     */
    public static String narrow(String text) {
        return isPrintableAscii(text)
                ? text
                : Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
    }

    private static boolean isPrintableAscii(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) < ' ' || text.charAt(at) > '~') {
                return false;
            }
        }
        return true;
    }
}
