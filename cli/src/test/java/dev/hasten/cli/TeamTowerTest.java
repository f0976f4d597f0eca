package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Topic;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** A team at work in the control tower, in real browsers behind a login proxy. */
@Tag("slow")
class TeamTowerTest extends WithBroker {
    private static final String SECRET = "the-proxys-own-secret";
    private static final String ORDERS = ".work td:first-child a";
    private static final String APPROVE = "[aria-label^='Approve: buy air']";

    private Run controller() throws IOException {
        Path model = Files.writeString(
                folder.resolve("sea-import.yaml"),
                Files.readString(Run.MODELS.resolve("sea-import.yaml")) + "approveAbove: 1000\n");
        Files.writeString(folder.resolve("secret"), SECRET);
        Path access = Files.writeString(
                folder.resolve("access.yaml"),
                "proxy: {header: X-User, secretFile: secret, others: read,"
                        + " users: {day-shift: approve, night-shift: approve}}");
        return client.controller("data", model, "--access", access);
    }

    private static Browser as(String user) {
        return new Browser().sending(Map.of("X-User", user, "X-Hasten-Proxy", SECRET));
    }

    private static String[] headers(String user) {
        return new String[] {"X-User", user, "X-Hasten-Proxy", SECRET};
    }

    /** An order that is made, and would miss its due date by sea. */
    private void ready(String order, int value, String supplier) {
        String due = Instant.now().plus(Duration.ofDays(20)).toString();
        client.sendKeyed(
                order,
                "opened",
                "'model':'sea-import','due':'" + due + "','labels':{'value':'" + value + "','supplier':'" + supplier
                        + "'}");
        client.sendKeyed(order, "completed", "'activity':'make'");
    }

    private List<String> purchases() {
        return client.read(Topic.DECISIONS).stream()
                .flatMap(decision -> decision.path("commands").findValuesAsText("purchase").stream())
                .toList();
    }

    @Test
    void aProposalIsApprovedByKeyboardCommandedAndCountedInTheResults() throws Exception {
        try (Browser browser = as("day-shift");
                Run run = controller()) {
            ready("PO-1", 200_000, "Harbour Mills");
            browser.open(run.address())
                    .sees(".work", "PO-1", "Harbour Mills", "Buy air for Freight (2,020 USD, on offer until")
                    .sees("#login", "day-shift")
                    .shoot("proposal-list");
            browser.tabTo(ORDERS)
                    .press(Keys.ENTER)
                    .sees(".why", "after it is due", "We propose to buy air for Freight (2,020 USD")
                    .sees(".timeline", "Making", "End, with the advice")
                    .shoot("proposal");
            browser.look(390, "dark").shoot("proposal-phone").look(1280, "light");
            assertThat(purchases()).isEmpty();

            assertThat(browser.tabTo(APPROVE).press(Keys.ENTER).question()).contains("PO-1", "2,020 USD");
            browser.confirm()
                    .sees(".events", "Air approved for Freight · day-shift")
                    .sees(".decisions", "After: air approved for Freight, by day-shift");
            assertThat(purchases()).singleElement().asString().endsWith("/freight/air");
            assertThat(browser.texts(".events")).singleElement().asString().doesNotContain("commanded nothing");

            browser.tabTo("[aria-label^='Mark done: buy air']")
                    .press(Keys.ENTER)
                    .sees(".advice-now", "Carry on", "Bought for Freight: air");
            browser.tabTo("#case [name=text]")
                    .press("<b>Booked</b>", Keys.ENTER)
                    .sees(".events", "“<b>Booked</b>” · day-shift");
            client.sendKeyed("PO-1", "completed", "'activity':'deliver'");
            browser.sees(".advice-now", "Finished on time", "Speeding it up cost 2,020 USD", "estimated saving");
            browser.follow("Results")
                    .sees("main", "Followed, as reported", "2,020 USD", "The saving is an estimate")
                    .shoot("results");
            browser.look(390, "dark").shoot("results-phone").leave();

            Path report = folder.resolve("results.json");
            Path log = Files.write(
                    folder.resolve("log.jsonl"),
                    client.read(Topic.EVENTS).stream()
                            .filter(event -> event.has("order"))
                            .map(JsonNode::toString)
                            .toList());
            assertThat(Run.of("replay", folder.resolve("sea-import.yaml"), log, "--report", report)
                            .status())
                    .isZero();
            assertThat(Run.parse(run.get("/v1/results", headers("anyone")).body())
                            .at("/total/spend"))
                    .isEqualTo(Run.parse(Files.readString(report)).at("/total/spend"));
        }
    }

    @Test
    void twoPeopleOnOneOrderNeitherBuyTwiceNorActOnWhatHasChanged() throws Exception {
        try (Browser day = as("day-shift");
                Browser night = as("night-shift");
                Run run = controller()) {
            ready("PO-1", 200_000, "Harbour Mills");
            URI page = run.address().resolve("/#order?id=PO-1");
            day.open(page).sees(".advice-now", "2,020 USD");
            night.open(page).sees(".advice-now", "2,020 USD").blocking("*/tower/order*");

            day.click("#case [name=take]").sees(".heading", "with day-shift");
            night.click("#case [name=take]").sees("#case", "the order has since gone to day-shift");
            client.sendKeyed("PO-1", "changed", "'labels':{'kg':'1500'}");
            day.sees(".advice-now", "4,100 USD");
            night.click(APPROVE).confirm().sees(".answer", "Nothing was approved");
            assertThat(purchases()).isEmpty();

            night.blocking().sees(".advice-now", "4,100 USD").blocking("*/tower/order*");
            day.click(APPROVE).confirm().sees(".decisions", "by day-shift");
            night.click(APPROVE).confirm().sees(".answer", "Nothing was approved");
            assertThat(purchases()).hasSize(1);
            day.leave();
            night.leave();
            assertThat(night.complaints()).allMatch(complaint -> complaint.contains("Failed to load resource"));
        }
    }

    @Test
    void withoutAConnectionAnApprovalSaysSoAndCanBeGivenAgain() throws Exception {
        try (Browser browser = as("day-shift");
                Run run = controller()) {
            ready("PO-1", 200_000, "Harbour Mills");
            browser.open(run.address())
                    .sees(".work", "Buy air")
                    .blocking("*/tower/*")
                    .sees("#banner", "connection to the controller is lost");

            browser.click(APPROVE)
                    .confirm()
                    .sees(".answer", "may not have arrived")
                    .shoot("offline");
            assertThat(purchases()).isEmpty();

            browser.blocking()
                    .lists("#banner", "")
                    .click(APPROVE)
                    .confirm()
                    .sees(".work", "Mark done")
                    .leave();
            assertThat(purchases()).hasSize(1);
            assertThat(browser.complaints()).allMatch(complaint -> complaint.contains("Failed to load resource"));
        }
    }

    @Test
    void theListRanksSortsSnoozesActsOnManyAndExports() throws Exception {
        try (Browser browser = as("day-shift").savingIn(folder);
                Run run = controller()) {
            ready("small", 100_000, "Harbour Mills");
            ready("large", 400_000, "=1+1");
            ready("middle", 200_000, "Hill Works");
            client.send(Outsider.event(
                    "calm",
                    "opened",
                    "'model':'sea-import','due':'" + Instant.now().plus(Duration.ofDays(90)) + "'"));
            browser.open(run.address())
                    .lists(ORDERS, "large", "middle", "small")
                    .sees(".tabs", "All open 4");

            browser.click("[data-key='sort order']")
                    .sees("[aria-sort=ascending]", "Order")
                    .click("[data-key='sort order']")
                    .lists(ORDERS, "small", "middle", "large");
            assertThat(browser.run("return location.hash")).isEqualTo("#work?sort=order&reverse=yes");
            browser.click("[aria-label='Tick small']")
                    .tabTo(".bulk span button")
                    .press(Keys.ENTER)
                    .lists(ORDERS, "middle", "large")
                    .sees(".tabs", "Snoozed 1");

            browser.click("[aria-label='Tick all on this page']")
                    .shoot("ticked")
                    .look(390, "light")
                    .shoot("ticked-phone")
                    .look(1280, "light");
            browser.click(".bulk button:nth-of-type(4)").answer("sea desk").sees(".work", "sea desk");
            assertThat(browser.click("[aria-label='Tick all on this page']")
                            .click(".bulk .main")
                            .question())
                    .contains("2 proposals, for 4,040 USD");
            browser.confirm().sees(".answer", "Sent 2 events");
            await().atMost(Run.PATIENCE).until(() -> purchases().size() == 2);

            browser.open(run.address().resolve("/#work?view=all&owner=sea+desk&sort=order"))
                    .lists(ORDERS, "large", "middle")
                    .click(".tabs > button");
            Path sheet = folder.resolve("hasten-work.csv");
            await().atMost(Run.PATIENCE).until(() -> Files.exists(sheet) && Files.size(sheet) > 0);
            assertThat(Files.readAllLines(sheet))
                    .hasSize(3)
                    .element(1)
                    .asString()
                    .startsWith("large,sea-import,sea desk,")
                    .endsWith(",'=1+1,400000");

            browser.sending(Map.of("X-User", "visitor", "X-Hasten-Proxy", SECRET))
                    .leave();
            browser.open(run.address().resolve("/#work?view=snoozed")).sees(".work", "small", "awaits approval");
            assertThat(browser.texts(".work td button, .work input")).isEmpty();
            browser.leave();
        }
    }
}
