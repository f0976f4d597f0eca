package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class AlertsTest {
    @Test
    void everyAlertPassesItsTestInPrometheus() throws Exception {
        Path folder = Run.ROOT.resolve("monitoring");
        assertThat(Programs.run(new ProcessBuilder(Programs.find("promtool"), "test", "rules", "alerts.test.yaml")
                        .directory(folder.toFile())))
                .contains("SUCCESS");
        assertThat(Files.readString(folder.resolve("alerts.test.yaml")))
                .contains(Pattern.compile("alert: (\\w+)")
                        .matcher(Files.readString(folder.resolve("alerts.yaml")))
                        .results()
                        .map(alert -> "alertname: " + alert.group(1))
                        .toList());
    }
}
