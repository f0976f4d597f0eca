package dev.hasten.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hasten.solver.npv.NpvModel;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What happens to a solver that does not look at the time. */
class TimeLimitTest {
    private static final NpvModel QUICK = new NpvModel(
            "m",
            Timing.of(Duration.ofDays(1)),
            new NpvModel.Terms(10, 0, true),
            List.of(new NpvModel.Activity("a", "", List.of(), 1, -1, 0, false)));

    private int seconds;

    /** Its exact solver takes a hundred seconds of the test's clock. */
    private final class Heedless extends NamedModel {
        Heedless() {
            super("slow", "test", QUICK.timing());
        }

        @Override
        public Policy solve(SolveOptions options) {
            while (options.method() != Method.APPROXIMATE && seconds < 100) {
                options.progress().report("Solving", ++seconds, 100);
            }
            return QUICK.solve(SolveOptions.defaults().withMethod(options.method()));
        }

        @Override
        public Network network() {
            return QUICK.network();
        }

        @Override
        public double meanPeriods(int activity) {
            return 1;
        }

        @Override
        public Size size() {
            return QUICK.size();
        }

        @Override
        public void write(DataOutput out) throws IOException {
            writeHead(out);
        }
    }

    private Policy solve(Method method, double limit) {
        return TimeLimit.solve(
                new Heedless(), SolveOptions.defaults().withMethod(method).withSecondsLeft(() -> limit - seconds));
    }

    @Test
    void underAutoItIsStoppedSoonAfterTheLimitForAnApproximatePolicy() {
        assertThat(solve(Method.AUTO, 10).method()).isEqualTo(Method.APPROXIMATE);
        assertThat(seconds).isBetween(10, 13);
    }

    @Test
    void underExactItIsRefusedWithTheRemedy() {
        assertThatThrownBy(() -> solve(Method.EXACT, 10))
                .isInstanceOf(ModelException.class)
                .hasMessageContainingAll("`slow`", "Raise `--time-limit`");
    }

    @Test
    void withNoLimitItFinishes() {
        assertThat(solve(Method.AUTO, Double.POSITIVE_INFINITY).method()).isEqualTo(Method.EXACT);
    }
}
