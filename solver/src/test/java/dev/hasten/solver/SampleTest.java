package dev.hasten.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class SampleTest {
    @Test
    void workStillRunningPassesItsShareToLongerDurations() {
        Sample sample = new Sample();
        sample.add(1, false, 1e6);
        sample.add(2, true, 1e6);
        sample.add(3, false, 1e6);
        sample.add(5, false, 1e6);
        Distribution estimate = sample.estimate(Distribution.of(9));
        // By hand: 1/4 end at 1, and the other 3/4 are split between 3 and 5.
        assertThat(estimate.chanceAbove(1)).isCloseTo(0.75, within(1e-6));
        assertThat(estimate.chanceAbove(3)).isCloseTo(0.375, within(1e-6));
    }

    @Test
    void threeEqualObservationsLeaveRoomForALongerOne() {
        Sample sample = new Sample();
        sample.add(4, false, 3);
        Distribution estimate = sample.estimateDuration(Distribution.of(4));
        assertThat(estimate.mean()).isBetween(4.0, 4.6);
        assertThat(estimate.chanceAbove(6)).isBetween(0.02, 0.15);
        assertThat(estimate.max()).isGreaterThan(10);
    }
}
