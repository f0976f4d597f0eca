package dev.hasten.solver.risk;

import java.util.List;

/**
 * One way in which the worst case ends late: the activities of a chain all take long at once. The chains of a worst
 * case exclude each other, so their chances add up to its late chance, and chance times tardiness to its value.
 *
 * @param tardiness the mean periods by which the chain then ends late
 * @param delays its activities, in order
 * @param doubts the doubtful links that it runs through, by their numbers
 */
public record LateChain(double chance, double tardiness, List<Delay> delays, List<Integer> doubts) {
    /** The periods that an activity then takes: on average, and at least. */
    public record Delay(int activity, double periods, double least) {}
}
