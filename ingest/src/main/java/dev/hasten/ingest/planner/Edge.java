package dev.hasten.ingest.planner;

import org.jspecify.annotations.Nullable;

/** Says that one point of a {@link LinkGraph} comes some time after another. */
final class Edge {
    final int from;

    /** The file's link; null for an edge that only keeps a task within its summary's start and finish. */
    final @Nullable Link link;

    /** Whether its link is into a task's finish, and this is what follows from that for the task's start. */
    final boolean throughFinish;

    /** The time between the points, on the model's scale. */
    double days;

    /** Whether its days were cut, to fit a task that is fixed at an earlier date. */
    boolean shortened;

    /** Whether the planner's tool ignores the link, so that the model does too. */
    boolean dropped;

    Edge(int from, @Nullable Link link, boolean throughFinish) {
        this.from = from;
        this.link = link;
        this.throughFinish = throughFinish;
    }
}
