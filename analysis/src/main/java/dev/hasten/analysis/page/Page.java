package dev.hasten.analysis.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;

/**
 * An HTML page that needs nothing from outside. All text that it is given stays text, and its Content-Security-Policy
 * lets only its own scripts run.
 */
public final class Page {
    /** Where the chart library lies on the class path. */
    public static final String CHART_LIBRARY = "/META-INF/resources/webjars/echarts/5.3.1/dist/";

    private final String title;
    private final String subtitle;
    private final StringBuilder body = new StringBuilder();

    /** A figure that stands out. */
    public record Tile(String label, String value) {}

    /**
     * A chart, as {@code charts.js} draws it.
     *
     * @param type {@code line}, {@code bar}, {@code calibration}, {@code gantt} or {@code map}
     * @param categories the names of the bars
     * @param series each with its points: x and y for a line, or a value for each category. A map has its {@code
     *     columns}, and cells of column, row and value.
     * @param marks named lines across a Gantt chart
     */
    public record Chart(
            String type,
            String xLabel,
            String yLabel,
            List<String> categories,
            Map<String, List<?>> series,
            Map<String, Integer> marks) {
        public Chart(String type, String xLabel, String yLabel, List<String> categories, Map<String, List<?>> series) {
            this(type, xLabel, yLabel, categories, series, Map.of());
        }
    }

    public Page(String title, String subtitle) {
        this.title = title;
        this.subtitle = subtitle;
    }

    /** Starts a section. */
    public Page heading(String text) {
        return element("h2", text);
    }

    /** Adds a paragraph. */
    public Page text(String text) {
        return element("p", text);
    }

    /** Adds a paragraph that must not be missed. */
    public Page warning(String text) {
        return element("p class=\"warning\"", text);
    }

    /** Adds a list. */
    public Page list(List<String> items) {
        body.append("<ul>");
        items.forEach(item -> element("li", item));
        body.append("</ul>\n");
        return this;
    }

    /** Adds a row of figures. */
    public Page tiles(List<Tile> tiles) {
        body.append("<dl class=\"tiles\">");
        for (Tile tile : tiles) {
            body.append("<div>");
            element("dt", tile.label()).element("dd", tile.value());
            body.append("</div>");
        }
        body.append("</dl>\n");
        return this;
    }

    /** Adds a table. A heading that starts with {@code >} has its column set to the right. */
    public Page table(List<String> headings, Stream<List<String>> rows) {
        List<String> styles = headings.stream()
                .map(heading -> heading.startsWith(">") ? " class=\"number\"" : "")
                .toList();
        body.append("<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>");
        IntStream.range(0, headings.size())
                .forEach(i -> element("th" + styles.get(i), headings.get(i).replaceFirst("^>", "")));
        body.append("</tr></thead><tbody>");
        rows.forEach(row -> {
            body.append("<tr>");
            IntStream.range(0, row.size()).forEach(i -> element("td" + styles.get(i), row.get(i)));
            body.append("</tr>\n");
        });
        body.append("</tbody></table></div>\n");
        return this;
    }

    /** Adds a chart, with words for those who cannot see it. */
    public Page chart(String description, Chart chart) {
        body.append("<div class=\"chart\" role=\"img\" aria-label=\"%s\" data-chart=\"%s\"></div>\n"
                .formatted(escape(description), escape(Json.text(chart))));
        return this;
    }

    /** Adds a network. */
    public Page diagram(Diagram diagram) {
        body.append(diagram.html());
        return this;
    }

    /** All below the title, to be set into the control tower. */
    public String sections() {
        return body.toString();
    }

    /** The whole page. */
    public String html() {
        String script = resource(CHART_LIBRARY + "echarts.min.js").replace("</script", "<\\/script") + "\n"
                + resource("charts.js");
        return """
                <!doctype html>
                <html lang="en">
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; \
                script-src 'sha256-%s'">
                <title>%2$s</title>
                <style>%3$s</style>
                <main class="report">
                <h1>%2$s</h1><p class="quiet">%4$s</p>
                %5$s</main>
                <script>%6$s</script>
                </html>
                """.formatted(sha256(script), escape(title), resource("hasten.css"), escape(subtitle), body, script);
    }

    private Page element(String tag, String text) {
        body.append('<')
                .append(tag)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag.split(" ", 2)[0])
                .append('>');
        return this;
    }

    static String escape(String text) {
        return StringEscapeUtils.escapeXml10(text);
    }

    /** A browser reads every line break as LF before it hashes a script. */
    private static String resource(String name) {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8).replaceAll("\r\n?", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String sha256(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }

    /** A number with so many decimals, or a dash if there is none. */
    public static String number(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%,." + decimals + "f", value) : "–";
    }

    /** A whole number, such as "2,048". */
    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** Such as "1 event" or "2,048 events". */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** An amount with its currency, if it has one. */
    public static String money(double amount, @Nullable String currency) {
        return number(amount, Math.abs(amount) >= 10 || amount == Math.rint(amount) ? 0 : 2)
                + (currency == null || currency.isEmpty() ? "" : " " + currency);
    }

    /** Amounts by their currencies, such as "40 EUR and 12 USD". A dash if there are none. */
    public static String money(Map<String, Double> amounts) {
        if (amounts.isEmpty()) {
            return "–";
        }
        return amounts.entrySet().stream()
                .map(amount -> money(amount.getValue(), amount.getKey()))
                .collect(Collectors.joining(" and "));
    }

    /** A share as a whole percentage, or a dash. */
    public static String percent(double share) {
        return Double.isFinite(share) ? Math.round(100 * share) + "%" : "–";
    }
}
