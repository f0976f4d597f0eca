package dev.hasten.controller.kafka;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;

/**
 * The offsets between where a reader stands in a partition and the nearest record that Kafka still has.
 *
 * @param resume where it can go on. That is before {@code position} if the partition has lost its end.
 */
public record Gap(TopicPartition partition, long position, long resume) {
    /** The gaps of a reader that stands at some positions. */
    public static List<Gap> find(Offsets offsets, Map<TopicPartition, Long> positions) {
        Map<TopicPartition, Long> starts = offsets.starts(positions.keySet());
        Map<TopicPartition, Long> ends = offsets.ends(positions.keySet());
        List<Gap> gaps = new ArrayList<>();
        positions.forEach((partition, position) -> {
            long start = requireNonNull(starts.get(partition));
            long resume = Math.max(start, Math.min(position, requireNonNull(ends.get(partition))));
            if (resume != position) {
                gaps.add(new Gap(partition, position, resume));
            }
        });
        gaps.sort(Comparator.comparing(gap -> gap.partition.toString()));
        return gaps;
    }

    /** What was lost, and where, as a sentence. A count includes transactions' markers, which nobody can tell now. */
    public static String describe(List<Gap> gaps, String reader) {
        long deleted = gaps.stream()
                .mapToLong(gap -> Math.max(0, gap.resume - gap.position))
                .sum();
        long cut = gaps.stream()
                .mapToLong(gap -> Math.max(0, gap.position - gap.resume))
                .sum();
        String places = gaps.stream().map(Gap::toString).collect(Collectors.joining(", "));
        if (deleted == 0) {
            return "Kafka has lost " + records(cut) + " that " + reader + " had read, as after a power cut (" + places
                    + ").";
        }
        return "Kafka has deleted " + records(deleted) + " that " + reader + " never read (" + places + ").";
    }

    private static String records(long count) {
        return String.format(Locale.ROOT, count == 1 ? "%,d record" : "%,d records", count);
    }

    @Override
    public String toString() {
        return partition + ", offsets " + Math.min(position, resume) + " to " + (Math.max(position, resume) - 1);
    }
}
