package dev.hasten.ingest.text;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Tells which Windows code page a text is in, by which gives the likeliest letters. Detector libraries need running
 * prose, while an export may have two names among its numbers.
 */
final class CodePages {

    /**
     * Each page with the commonest letters beyond ASCII of each of its languages. Of equally likely pages the first
     * wins.
     */
    private static final List<Map.Entry<String, String>> PAGES = List.of(
            Map.entry("windows-1252", "äöüß éèêàâçîïôûùëœ áéíóúñü ãõáàâçéêíóôú àèéìòù åæøäöé"),
            Map.entry("windows-1251", "оеаинтсрвлкмдпуяызьбгчйі"),
            Map.entry("GBK", ""),
            Map.entry("windows-1250", "ąćęłńóśżź áčďéěíňóřšťúůýž áäčďéíľňóôšťúýž áéíóöőúüű ăâîşţ čćđšž"),
            Map.entry("windows-1256", "اليمونرتبةعدسفهكقأحج"),
            Map.entry("windows-1253", "αοιετσνηυρπκμλςάέίόή"),
            Map.entry("windows-1254", "çğışöüİâ"),
            Map.entry("windows-31j", ""));

    /** Spellings that no language of a page has, and that its letters take on when the text is in another. */
    private static final Pattern MISSPELT =
            Pattern.compile("(?iu)è[aeiou]|[aeo]è\\P{L}|\\P{L}è\\p{L}{5}|[ìò]\\p{L}|õ[^e]|ţ[b-df-hj-np-t]"
                    + "|ñ[^aeiouáéíóú]|ń[aeiouáéíóú]|[^aeiouyrl]ê\\P{L}");

    private static final String USUAL_SIGNS = "€£¥¢–—‘’“”„«»°ºª¿¡…•§©®™²³¼½¾±µ×№\u00A0、。，（）：ー";

    /** Signs that stand before a word, or within one. Any other sign there is likelier a letter of another page. */
    private static final String BEFORE_LETTERS = "–—‘’“„«»°¿¡…•µ×\u00A0、。，（）：ー";

    private CodePages() {}

    /** The likeliest page for a sample of words, with spaces between them. */
    static Charset likeliest(byte[] sample) {
        Charset best = Charset.forName(PAGES.get(0).getKey());
        double highest = Double.NEGATIVE_INFINITY;
        for (Map.Entry<String, String> page : PAGES) {
            Charset charset = Charset.forName(page.getKey());
            List<String> languages = List.of(page.getValue().split(" ", -1));
            double score = Arrays.stream(new String(sample, charset).split(" ", -1))
                    .mapToDouble(word -> score(word, languages, charset))
                    .sum();
            if (score > highest + 1e-9) {
                best = charset;
                highest = score;
            }
        }
        return best;
    }

    /** Scores a word by the language that fits it best. Each word chooses alone, as a file may mix languages. */
    private static double score(String word, List<String> languages, Charset charset) {
        String text = " ".repeat(2) + word + " ";
        double letters = languages.stream()
                .mapToDouble(common -> IntStream.range(2, text.length() - 1)
                        .filter(at -> text.charAt(at) >= 0x80)
                        .mapToDouble(at -> score(text, at, common, charset))
                        .sum())
                .max()
                .orElseThrow();
        return letters - (double) MISSPELT.matcher(text).results().count();
    }

    private static double score(String text, int at, String common, Charset charset) {
        char c = text.charAt(at);
        char before = text.charAt(at - 1);
        char after = text.charAt(at + 1);
        byte[] bytes = String.valueOf(c).getBytes(charset);
        if (USUAL_SIGNS.indexOf(c) >= 0) {
            return bytes.length == 1 ? signScore(before, c, after) : 0.8 * bytes.length;
        }
        if (!Character.isLetter(c)) {
            return c == '\uFFFD' || Character.isISOControl(c) ? -5 : -1;
        }
        boolean besideAscii = isAsciiLetter(before) || isAsciiLetter(after);
        if (common.isEmpty()) {
            return (isCommonIdeograph(bytes, charset) ? 1.8 : -0.5) - (besideAscii ? 1 : 0);
        }
        // A Latin word seldom has three accented letters in a row, and a word of another script has no ASCII letter.
        boolean foreign = Character.UnicodeScript.of(c) == Character.UnicodeScript.LATIN
                ? before >= 0x80 && text.charAt(at - 2) >= 0x80
                : besideAscii;
        boolean wrongCase = Character.isUpperCase(c) && Character.isLowerCase(before);
        return (common.indexOf(Character.toLowerCase(c)) >= 0 ? 1 : 0.3) - (foreign ? 1.5 : 0) - (wrongCase ? 2 : 0);
    }

    /** A sign that stands alone, as in a list of currencies, or as in m³ and Nº, is as likely as a common letter. */
    private static double signScore(char before, char sign, char after) {
        if (Character.isLetter(after)) {
            boolean fits =
                    BEFORE_LETTERS.indexOf(sign) >= 0 && (!Character.isLetter(before) || sign == '’' || sign == '–');
            return fits ? 0.8 : -1;
        }
        return !Character.isLetter(before) || "mMnN".indexOf(before) >= 0 ? 1 : 0.8;
    }

    /** Whether a character is in the first level of GB 2312, or is a kana or in the first level of JIS X 0208. */
    private static boolean isCommonIdeograph(byte[] bytes, Charset charset) {
        int lead = bytes[0] & 0xFF;
        if (bytes.length != 2) {
            return false;
        }
        if (charset.name().equals("GBK")) {
            return lead >= 0xB0 && lead <= 0xD7 && (bytes[1] & 0xFF) > 0xA0;
        }
        return lead >= 0x82 && lead <= 0x98 && lead != 0x84;
    }

    private static boolean isAsciiLetter(char c) {
        return c < 0x80 && Character.isLetter(c);
    }
}
