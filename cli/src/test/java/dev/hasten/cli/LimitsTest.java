package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input past a limit is refused by name, in a heap that is too small to try it. */
class LimitsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            check | 128 | duration: {min: 1, likely: 2, max: 2000000000} | the limit of 1,000,000 units
            check | 512 | length: 1000000                                | The largest is `a`, with 1,000,000 units
            solve | 512 | length: 1000000                                | The largest is `a`, with 1,000,000 units
            """)
    void aHugeActivityIsRefused(String command, int megabytes, String size, String limit, @TempDir Path folder)
            throws Exception {
        Path model = Files.writeString(folder.resolve("m.yaml"), """
                {kind: expedite, period: 1d, due: 1000000, costs: {late: 100}, activities: [{id: a, %s}],
                 efforts: [{name: r, cost: 1, progress: 1}, {name: x, cost: 5, progress: 2}]}""".formatted(size));
        Process hasten = new ProcessBuilder(Programs.java(Hasten.class, megabytes, command, model)).start();
        assertThat(new String(hasten.getErrorStream().readAllBytes(), UTF_8)).contains(limit);
        assertThat(hasten.waitFor()).isEqualTo(2);
    }
}
