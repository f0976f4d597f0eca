package dev.hasten.analysis.page;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.util.ElkUtil;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/**
 * Where the boxes and arrows of a network go, from left to right, as the Eclipse Layout Kernel's layered algorithm
 * places them.
 *
 * @param arrows each as the points that it passes
 */
record Layout(Point size, List<Point> boxes, List<List<Point>> arrows) {
    static final int WIDTH = 164;
    static final int HEIGHT = 66;

    /** Up to so many boxes, unlinked parts lie above each other: side by side, they seem to follow each other. */
    private static final int STACKED = 20;

    private static final int KEPT = 64;
    private static final Map<List<List<Integer>>, Layout> RECENT = new HashMap<>();

    record Point(long x, long y) {
        Point(double x, double y) {
            this(Math.round(x), Math.round(y));
        }
    }

    /** Lays out boxes, given each one's predecessors. Layouts are cached, since an open page asks every few seconds. */
    static synchronized Layout of(List<List<Integer>> after) {
        if (RECENT.size() > KEPT) {
            RECENT.clear();
        }
        return RECENT.computeIfAbsent(after, Layout::place);
    }

    private static Layout place(List<List<Integer>> after) {
        // This loads the options' defaults.
        LayoutMetaDataService.getInstance();
        ElkNode graph = ElkGraphUtil.createGraph();
        graph.setProperty(LayeredOptions.DIRECTION, Direction.RIGHT)
                .setProperty(LayeredOptions.PADDING, new ElkPadding(4))
                .setProperty(LayeredOptions.SPACING_NODE_NODE, 14.0)
                .setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 34.0)
                .setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 16.0)
                .setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 6.0)
                .setProperty(LayeredOptions.SEPARATE_CONNECTED_COMPONENTS, after.size() > STACKED)
                .setProperty(LayeredOptions.ASPECT_RATIO, 5.0);
        List<ElkNode> boxes =
                after.stream().map(links -> ElkGraphUtil.createNode(graph)).toList();
        List<ElkEdge> arrows = new ArrayList<>();
        for (int box = 0; box < boxes.size(); box++) {
            boxes.get(box).setDimensions(WIDTH, HEIGHT);
            for (int before : after.get(box)) {
                arrows.add(ElkGraphUtil.createSimpleEdge(boxes.get(before), boxes.get(box)));
            }
        }
        new LayeredLayoutProvider().layout(graph, new NullElkProgressMonitor());
        return new Layout(
                new Point(graph.getWidth(), graph.getHeight()),
                boxes.stream().map(box -> new Point(box.getX(), box.getY())).toList(),
                arrows.stream()
                        .map(arrow -> ElkUtil.createVectorChain(
                                        arrow.getSections().get(0))
                                .stream()
                                .map(at -> new Point(at.x, at.y))
                                .toList())
                        .toList());
    }
}
