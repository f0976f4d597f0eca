package dev.hasten.analysis.page;

import dev.hasten.solver.Network;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A network as a picture. Of a large one it shows the part around some activities. */
public final class Diagram {
    private static final int MOST_BOXES = 150;
    private static final int MOST_ARROWS = 600;
    private static final int LETTERS = 22;

    /** A network wider than a usual screen shrinks, as far as its text stays legible. */
    private static final double USUAL_WIDTH = 1220;

    private static final double LEAST_SCALE = 0.75;

    private final Network network;
    private final IntFunction<Box> boxes;
    private final List<Integer> shown;

    /** How a box looks. Its lines say the same in words. */
    public enum Look {
        PLAIN,
        OPEN,
        ADVISED,
        FLAGGED,
        FINISHED,
        ASSUMED
    }

    /**
     * An activity.
     *
     * @param done its share, for a bar; NaN for none
     */
    public record Box(String title, String state, String advice, Look look, double done) {}

    /** Draws a network, nearest to {@code around} first, or from its start if that is empty. */
    public Diagram(Network network, IntFunction<Box> boxes, List<Integer> around) {
        this.network = network;
        this.boxes = boxes;
        Set<Integer> near = new TreeSet<>();
        Deque<Integer> next = new ArrayDeque<>(around);
        int arrows = 0;
        int rest = 0;
        // A breadth-first search along the links. When it runs dry, it goes on from the start of the network.
        while (near.size() < Math.min(MOST_BOXES, network.size()) && arrows < MOST_ARROWS) {
            int activity = next.isEmpty() ? network.order()[rest++] : next.remove();
            if (near.add(activity)) {
                for (int[] linked : List.of(network.successors(activity), network.predecessors(activity))) {
                    arrows += (int) Arrays.stream(linked).filter(near::contains).count();
                    Arrays.stream(linked).forEach(next::add);
                }
            }
        }
        shown = List.copyOf(near);
    }

    String html() {
        Layout layout = Layout.of(shown.stream()
                .map(activity -> Arrays.stream(network.predecessors(activity))
                        .mapToObj(shown::indexOf)
                        .filter(place -> place >= 0)
                        .toList())
                .toList());
        double scale = Math.max(
                LEAST_SCALE, Math.min(1, USUAL_WIDTH / (double) layout.size().x()));
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                """
                <div class="diagram" tabindex="0" role="group" aria-label="The network"><svg width="%1$d" \
                height="%2$d" viewBox="0 0 %3$d %4$d">
                <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" \
                orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
                """,
                Math.round(scale * (double) layout.size().x()),
                Math.round(scale * (double) layout.size().y()),
                layout.size().x(),
                layout.size().y()));
        layout.arrows()
                .forEach(points -> svg.append(points.stream()
                        .map(at -> at.x() + "," + at.y())
                        .collect(Collectors.joining(" ", "<polyline marker-end=\"url(#arrow)\" points=\"", "\"/>\n"))));
        IntStream.range(0, shown.size())
                .forEach(place -> svg.append(
                        box(boxes.apply(shown.get(place)), layout.boxes().get(place))));
        svg.append("</svg></div>\n");
        if (shown.size() < network.size()) {
            svg.append("<p class=\"quiet\">This shows " + shown.size() + " of " + Page.number(network.size(), 0)
                    + " activities.</p>\n");
        }
        return svg.toString();
    }

    private static String box(Box box, Layout.Point at) {
        String bar = Double.isNaN(box.done)
                ? ""
                : "<rect class=\"bar\" x=\"1\" y=\"" + (Layout.HEIGHT - 5) + "\" height=\"4\" width=\""
                        + Math.round(box.done * (Layout.WIDTH - 2)) + "\"/>";
        return String.format(
                Locale.ROOT,
                """
                <g class="box %s" transform="translate(%d %d)"><title>%s</title><rect width="%d" height="%d" rx="5"/>%s
                <text x="10" y="19" class="name">%s</text><text x="10" y="36">%s</text><text x="10" y="53" \
                class="advice">%s</text></g>
                """,
                box.look.name().toLowerCase(Locale.ROOT),
                at.x(),
                at.y(),
                Page.escape(String.join("\n", box.title, box.state, box.advice).strip()),
                Layout.WIDTH,
                Layout.HEIGHT,
                bar,
                line(box.title, LETTERS - 4),
                line(box.state, LETTERS + 2),
                line(box.advice, LETTERS));
    }

    private static String line(String text, int letters) {
        return Page.escape(
                text.codePointCount(0, text.length()) <= letters
                        ? text
                        : text.substring(0, text.offsetByCodePoints(0, letters - 1)) + "…");
    }
}
