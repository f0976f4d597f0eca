package dev.hasten.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionTest {
    @Test
    void fractionsAreSplitBetweenTheirNeighbours() {
        assertThat(Distribution.of(Map.of(0.5, 1, 1.0, 1, 1.25, 1, 7.75, 1)).whole())
                .isEqualTo(Distribution.of(Map.of(0, 2, 1, 9, 2, 1, 7, 1, 8, 3)));
    }

    @ParameterizedTest
    @CsvSource({"-1, 1", "-0.0, 0.75", "0, 0.75", "1.5, 0.75", "2, 0.5", "9, 0"})
    void theChanceAboveALimitLeavesTheLimitOut(double limit, double chance) {
        assertThat(Distribution.of(Map.of(0, 1, 2, 1, 9, 2)).chanceAbove(limit)).isEqualTo(chance);
    }
}
