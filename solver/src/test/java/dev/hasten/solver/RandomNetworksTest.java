package dev.hasten.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RandomNetworksTest {
    @ParameterizedTest
    @CsvSource({"10, 0", "10, 0.4", "30, 0.8", "30, 1", "120, 0.3", "300, 0.3"})
    void theOrderStrengthIsAsAskedAndNoLinkIsRedundant(int size, double strength) {
        List<Set<Integer>> before = new ArrayList<>();
        for (int[] direct : RandomNetworks.withOrderStrength(size, strength, new Random(1))) {
            Set<Integer> all = new HashSet<>();
            Arrays.stream(direct).forEach(earlier -> all.addAll(before.get(earlier)));
            assertThat(Arrays.stream(direct).filter(earlier -> !all.add(earlier)))
                    .isEmpty();
            before.add(all);
        }
        assertThat(before.stream().mapToInt(Set::size).sum() / (size * (size - 1) / 2.0))
                .isCloseTo(strength, within(0.005));
    }

    @ParameterizedTest
    @CsvSource({"1, 0.5, 1", "11, 0, 1", "11, 0.3, 4", "11, 1, 11", "300, 0.9, 270"})
    void theSerialIndicatorGivesTheLongestChain(int size, double indicator, int chain) {
        int[][] network = RandomNetworks.withSerialIndicator(size, indicator, new Random(1));
        int[] depth = new int[size];
        Arrays.setAll(
                depth,
                activity -> 1
                        + Arrays.stream(network[activity])
                                .map(earlier -> depth[earlier])
                                .max()
                                .orElse(0));
        assertThat(Arrays.stream(depth).max()).hasValue(chain);
    }
}
