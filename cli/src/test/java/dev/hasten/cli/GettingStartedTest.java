package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Follows each of the three guides for new users, and looks in the control tower for what the guide says is there. */
@Tag("slow")
@DisabledOnOs(OS.WINDOWS)
class GettingStartedTest {
    @TempDir
    Path folder;

    private static Path guide(String name) {
        return Run.ROOT.resolve("docs/guides/start-from-" + name + ".md");
    }

    @Test
    void fromPastOrders() throws Exception {
        try (ManualPage reader = ManualPage.withoutBroker(folder);
                Browser browser = new Browser()) {
            browser.open(reader.follow(guide("past-orders")).tower())
                    .sees("main", "All open 35", "Needs someone 2")
                    .sees(".work", "PO-4563", "PO-4549", "Expedite Delivered", "70% → 38%");
            browser.follow("PO-4563")
                    .sees(
                            ".advice-now",
                            "Shipped took 20 days, against the 13 days expected",
                            "2 Dec 2026, 6 days after it is due")
                    .sees(".decisions", "Carry on")
                    .leave();
            assertThat(folder.resolve("learnt/report.html")).content().contains("Cedar Plastics");
        }
    }

    @Test
    void fromASchedule() throws Exception {
        try (ManualPage reader = ManualPage.withoutBroker(folder);
                Browser browser = new Browser()) {
            browser.open(reader.follow(guide("a-schedule")).tower())
                    .sees(".work", "Expedite Order joinery", "74% → 18%", "1,514 EUR");
            browser.follow("fit-out")
                    .sees(".advice-now", "Order joinery")
                    .sees("#report", "Percent done", "a percentage does not replace")
                    .sees("main", "Due in 16 days", "Schedule updated");
            browser.run("document.querySelector('[name=due]').value = '2026-04-30T12:00'");
            browser.click("#what-if button")
                    .sees("#what-if", "Nothing was sent")
                    .sees("#what-if tbody tr:first-child td:last-child", "Carry on")
                    .leave();
        }
    }

    @Test
    void fromAFeed() throws Exception {
        try (ManualPage reader = ManualPage.withoutBroker(folder);
                Browser browser = new Browser()) {
            browser.open(reader.follow(guide("a-feed")).tower())
                    .sees(".work", "PO-17", "Buy courier", "100% → 0%", "at risk");
            browser.follow("PO-17")
                    .sees(".advice-now", "Buy courier for Customs and delivery now", "Freight took 25 days")
                    .sees(".decisions", "Buy courier")
                    .sees(".events", "Freight completed (through HSTU1234565)")
                    .leave();
        }
    }
}
