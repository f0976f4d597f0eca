package dev.hasten.ingest.planner;

import org.jspecify.annotations.Nullable;

/** Says that one point of a {@link LinkGraph} comes some time after another. */
final class Edge {
    final int from;

    /** Null where it only puts a task inside its summary. */
    final @Nullable Link link;

    /** Whether its link is into a task's finish, and this is what follows from that for the task's start. */
    final boolean throughFinish;

    /** The time between the points, on the model's scale. */
    double days;

    /** Whether the planner's tool lets a task overlap it, and whether it ignores it altogether. */
    boolean shortened;

    boolean dropped;

    Edge(int from, @Nullable Link link, boolean throughFinish) {
        this.from = from;
        this.link = link;
        this.throughFinish = throughFinish;
    }
}
