package dev.hasten.ingest.text;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;

/**
 * Tells which Windows code page a text is in, by which gives the likeliest letters. Detector libraries need running
 * prose, while an export may have two names among its numbers.
 */
final class CodePages {
    /** Each page with the commonest letters of its languages, beyond ASCII. Of equally likely ones the first wins. */
    private static final List<Map.Entry<String, String>> PAGES = List.of(
            Map.entry("windows-1252", "äöüßéèêàâçñáíóúãõåøæôîû"),
            Map.entry("windows-1251", "оеаинтсрвлкмдпуяызьбгчйі"),
            Map.entry("GBK", ""),
            Map.entry("windows-1250", "ąćęłńóśżźáčéěířšůýžőűöüăşţ"),
            Map.entry("windows-1256", "اليمونرتبةعدسفهكقأحج"),
            Map.entry("windows-1253", "αοιετσνηυρπκμλςάέίόή"),
            Map.entry("windows-1254", "çğışöüİ"),
            Map.entry("windows-31j", ""));

    private static final String USUAL_SIGNS = "€£–—‘’“”„«»°…•§©®²³×№\u00A0、。，（）：ー";

    private CodePages() {}

    /** The likeliest page for a sample of words, with spaces between them. */
    static Charset likeliest(byte[] sample) {
        Charset best = Charset.forName(PAGES.get(0).getKey());
        double highest = Double.NEGATIVE_INFINITY;
        for (Map.Entry<String, String> page : PAGES) {
            Charset charset = Charset.forName(page.getKey());
            String text = " " + " " + new String(sample, charset) + " ";
            double score = 0;
            for (int at = 2; at < text.length() - 1; at++) {
                score += text.charAt(at) < 0x80 ? 0 : score(text, at, page.getValue(), charset);
            }
            if (score > highest + 1e-9) {
                best = charset;
                highest = score;
            }
        }
        return best;
    }

    private static double score(String text, int at, String common, Charset charset) {
        char c = text.charAt(at);
        char before = text.charAt(at - 1);
        char after = text.charAt(at + 1);
        byte[] bytes = String.valueOf(c).getBytes(charset);
        if (USUAL_SIGNS.indexOf(c) >= 0) {
            return bytes.length == 1 && c != '’' && c != '–' && Character.isLetter(before) && Character.isLetter(after)
                    ? -1
                    : 0.8 * bytes.length;
        }
        if (!Character.isLetter(c)) {
            return c == '\uFFFD' || Character.isISOControl(c) ? -5 : -1;
        }
        boolean besideAscii = isAsciiLetter(before) || isAsciiLetter(after);
        if (common.isEmpty()) {
            return (isCommonIdeograph(bytes, charset) ? 1.8 : -0.5) - (besideAscii ? 1 : 0);
        }
        boolean foreign = Character.UnicodeScript.of(c) == Character.UnicodeScript.LATIN
                ? before >= 0x80 && text.charAt(at - 2) >= 0x80
                : besideAscii;
        boolean wrongCase = Character.isUpperCase(c) && Character.isLowerCase(before);
        return (common.indexOf(Character.toLowerCase(c)) >= 0 ? 1 : 0.3) - (foreign ? 1.5 : 0) - (wrongCase ? 2 : 0);
    }

    /** The first level of GB 2312; or the kana and the first level of JIS X 0208. */
    private static boolean isCommonIdeograph(byte[] bytes, Charset charset) {
        int lead = bytes[0] & 0xFF;
        return bytes.length == 2
                && (charset.name().equals("GBK")
                        ? lead >= 0xB0 && lead <= 0xD7 && (bytes[1] & 0xFF) > 0xA0
                        : lead >= 0x82 && lead <= 0x98 && lead != 0x84);
    }

    private static boolean isAsciiLetter(char c) {
        return c < 0x80 && Character.isLetter(c);
    }
}
