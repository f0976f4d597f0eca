package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.broker.Ports;
import dev.hasten.controller.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The control tower, in a real browser. */
@Tag("slow")
class TowerTest extends WithBroker {
    private static final String ORDERS = ".work td:first-child a";

    /** What each example's page must show. */
    private static final Map<String, String> PICTURES = Map.of(
            "raincoat",
            "Where expediting begins to pay",
            "refit",
            "Booked starts",
            "workshop",
            "bracket: cut",
            "foundry",
            "Types of order",
            "plant",
            "Criticality",
            "launch",
            "Network",
            "customs",
            "Network");

    private static String due(int days) {
        return "'due':'" + Instant.now().plus(Duration.ofDays(days)).plusSeconds(60) + "'";
    }

    @Test
    void aDispatcherFollowsAnOrderFromItsFirstEventToItsEnd() throws Exception {
        try (Browser browser = new Browser();
                Run run = client.controller("data", Run.MODELS.resolve("raincoat.yaml"))) {
            browser.open(run.address())
                    .sees("main", "No orders are open")
                    .sees("#pulse", "Live")
                    .shoot("empty");
            client.send(Outsider.event("PO-1", "opened", "'model':'raincoat','labels':{'customer':'Nord'}," + due(14)));
            browser.sees(".work", "PO-1", "Nord", "Expedite weaving", "after due")
                    .follow("PO-1");
            browser.sees(
                            ".advice-now",
                            "Expedite weaving",
                            "after it is due",
                            "We advise to switch weaving to expedite")
                    .sees(".box.advised", "0 of 6 done")
                    .sees(".decisions", "After: opened", "Extra cost");

            browser.run(
                    "document.querySelector('[name=due]').value = arguments[0]",
                    LocalDate.now().plusDays(60) + "T12:00");
            browser.click("#what-if button")
                    .sees("#what-if", "Nothing was sent")
                    .sees("#what-if tbody tr:first-child td:last-child", "Carry on");
            assertThat(client.read(Topic.DECISIONS)).hasSize(1);

            browser.choose("#report [name=activity]", "weaving")
                    .type("#report [name=percent]", "50", Keys.ENTER)
                    .sees(".diagram", "3 of 6 done")
                    .sees("#what-if", "has changed since");
            browser.choose("#what-if [name=type]", "progress")
                    .type("#what-if [name=percent]", "20", Keys.ENTER)
                    .sees("#what-if", "Nothing was sent");
            browser.click("[aria-label='Retract: Weaving at 50%']")
                    .confirm()
                    .sees(".events s", "Weaving at 50%")
                    .sees(".diagram", "0 of 6 done");
            browser.click("[aria-label^='Decline: expedite weaving']")
                    .confirm()
                    .sees(".decisions", "After: expedite declined for weaving");
            browser.choose("#report [name=type]", "effort")
                    .click("#report button")
                    .sees(".events", "Run applied to weaving");
            browser.choose("#report [name=activity]", "dyeing")
                    .choose("#report [name=type]", "completed")
                    .click("#report button");
            browser.sees(".box.assumed", "weaving", "assumed finished")
                    .sees("canvas")
                    .shoot("order");
            browser.look(390, "dark").shoot("order-phone").look(1280, "light");

            finishAndFindAgain(browser);
        }
    }

    private static void finishAndFindAgain(Browser browser) throws IOException {
        browser.choose("#report [name=activity]", "delivery")
                .choose("#report [name=type]", "completed")
                .click("#report button");
        browser.sees(".advice-now", "Finished on time").follow("Work").sees("main", "No orders are open");
        browser.press("/")
                .press("PO-1")
                .follow("Open PO-1")
                .sees(".advice-now", "Finished on time")
                .shoot("finished")
                .leave();
    }

    @Test
    void everyKindHasItsPagesOnAnyInstance() throws Exception {
        try (Browser browser = new Browser();
                Run first = client.controller("first", Run.MODELS, "--clock", "events");
                Run second = client.controller("second", "--clock", "events")) {
            for (String model : PICTURES.keySet()) {
                client.hasten("send", unfinishedLog(model), "--wait");
            }
            browser.open(second.address().resolve("/#work?view=all"))
                    .sees(".work", PICTURES.keySet().toArray(String[]::new))
                    .shoot("work");
            browser.look(390, "dark")
                    .shoot("work-phone")
                    .look(1280, "light")
                    .follow("Models")
                    .sees("table", "refit")
                    .shoot("models");
            for (Map.Entry<String, String> model : PICTURES.entrySet()) {
                boolean pooled = Set.of("workshop", "foundry").contains(model.getKey());
                browser.follow("Models")
                        .follow(model.getKey())
                        .sees("main", "policy ", model.getValue())
                        .shoot("model-" + model.getKey());
                browser.follow("open orders")
                        .click(ORDERS)
                        .sees("h2", pooled ? "Queues by resource" : "Progress")
                        .sees(".events button");
                browser.click("#what-if [name=type] option:nth-child(2)");
                if (model.getKey().equals("raincoat")) {
                    browser.choose("#what-if [name=type]", "completed");
                }
                browser.click("#what-if button")
                        .sees("#what-if", "Nothing was sent")
                        .shoot("order-" + model.getKey());
            }
            browser.follow("Work")
                    .type("[name=search]", "wo-po-2")
                    .lists(ORDERS, "WO-workshop")
                    .leave();
            assertThat(first.getWhen(
                                    "/tower/work?view=all",
                                    work -> work.at("/totals/orders").asInt() > 7)
                            .get("lines"))
                    .isEqualTo(
                            Run.parse(second.get("/tower/work?view=all").body()).get("lines"));
            assertThat(client.read(Topic.REJECTED)).isEmpty();
        }
    }

    @Test
    void aStartIsNoLongerAskedForOnceItIsReported() throws Exception {
        Path model = Files.writeString(
                folder.resolve("dig.yaml"),
                "{name: m, kind: reschedule, period: 1d, due: 1, costs: {late: 9},"
                        + " activities: [{id: dig, duration: 4}]}");
        try (Browser browser = new Browser();
                Run run = client.controller("data", model)) {
            client.send(Outsider.event("A", "opened", "'model':'m'"));
            browser.open(run.address()).sees(".work", "Start dig");
            client.send(Outsider.event("A", "started", "'activity':'dig'"));
            browser.sees("main", "Nothing needs you now")
                    .follow("Show all open orders")
                    .sees(".work", "Carry on")
                    .leave();
        }
    }

    @Test
    void anImportedScheduleShowsItsActivitiesByNameAndItsWaitsAsNothingToDo() throws Exception {
        Path model = folder.resolve("fit-out.yaml");
        Run.of("import", Run.ROOT.resolve("examples/fit-out.csv"), "-o", model);
        try (Browser browser = new Browser();
                Run run = client.controller("data", model, "--shadow")) {
            client.send(Outsider.event("A", "opened", "'model':'fit-out'," + due(90)));
            client.decisions("A", 1);
            client.send(Outsider.event("A", "completed", "'activity':'1'"));
            assertThat(client.decisions("A", 2).get(1).get("commands").findValuesAsText("action"))
                    .contains("wait");

            browser.open(run.address().resolve("/#order?id=A"))
                    .sees("#shadow", "Shadow mode")
                    .sees(".decisions", "Wiring: carry on")
                    .sees(".timeline li:nth-child(3)", "Wiring")
                    .sees(".tiles", "Waiting one day costs");
            assertThat(browser.texts(".advice-now, .decisions, .timeline"))
                    .allSatisfy(text -> assertThat(text).doesNotContain("Wait after the start", "start+8d"));
            browser.shoot("imported").look(390, "dark").shoot("imported-phone").leave();
        }
    }

    @Test
    void aDecisionThatLeavesAnEffortInForceDoesNotSayToCarryOn() throws Exception {
        Path model = Files.writeString(folder.resolve("m.yaml"), """
                name: m
                kind: expedite
                period: 1d
                due: 6
                costs: {late: 500}
                pause: false
                efforts: [{name: regular, cost: 0, progress: 1}, {name: overtime, cost: 30, progress: 2}]
                activities: [{id: a1, name: Wiring, length: 40}]
                """);
        Path log = OneOrder.log(folder, "0 'type':'opened','model':'m'");
        try (Browser browser = new Browser();
                Run run = client.controller("data", model, "--shadow", "--clock", "events")) {
            client.hasten("send", log, "--until", "2026-03-09T09:00:00Z", "--wait");
            browser.open(run.address().resolve("/#order?id=A"))
                    .sees(".decisions > li:last-child", "Wiring: overtime")
                    .sees(".decisions", "As before: Wiring: overtime");
        }
    }

    /** The start of a simulated log, in which orders are still open. They are named after their model. */
    private Path unfinishedLog(String model) throws IOException {
        Path log = folder.resolve(model + ".jsonl");
        Run.of("simulate", Run.MODELS.resolve(model + ".yaml"), "--runs", 60, "--events", log, "--json")
                .json();
        List<String> lines = Files.readAllLines(log);
        int end = IntStream.range(0, lines.size())
                .filter(line -> lines.get(line).contains("\"opened\""))
                .skip(9)
                .findFirst()
                .orElseThrow();
        return Files.write(
                log,
                lines.subList(0, end + 1).stream()
                        .map(line -> line.replaceAll(
                                "(\"(order|pool)\":\")",
                                "$1" + model.substring(0, 2).toUpperCase(Locale.ROOT) + "-"))
                        .toList());
    }

    @Test
    void theListRanksFiltersAndPagesAndUsersTextStaysText() throws Exception {
        String odd = "<img src=x onerror=alert(1)>/..&#%";
        Path model = Files.writeString(
                folder.resolve("odd.yaml"),
                Files.readString(Run.MODELS.resolve("raincoat.yaml"))
                        .replace("{id: weaving,", "{id: weaving, name: '</svg><b>\"&',")
                        .replace("period: 1d", "period: 1d\nsilence: 1s")
                        .replace("name: raincoat", "name: odd"));
        try (Browser browser = new Browser();
                Run run = client.controller("data", Run.MODELS.resolve("raincoat.yaml"))) {
            client.hasten("publish", model);
            IntStream.range(0, 55)
                    .forEach(order ->
                            client.send(Outsider.event("B" + order, "opened", "'model':'raincoat'," + due(60))));
            client.send(Outsider.event("A-tight", "opened", "'model':'raincoat','labels':{'site':'north'}," + due(14)));
            client.send(Outsider.event(odd, "opened", "'model':'odd','labels':{'site':'<b>south'}," + due(90)));
            client.send(Outsider.event("A-tight", "completed", "'activity':'<i>weavng'"));

            browser.open(run.address())
                    .lists(ORDERS, "A-tight", odd)
                    .follow("All open 57")
                    .sees(".pager", "1–50 of 57")
                    .sees(".flagged", "silent", "hase </svg><b>\"&");
            assertThat(browser.texts(ORDERS)).startsWith("A-tight", odd, "B0");
            browser.follow("Next →").sees(".pager", "51–57 of 57");
            browser.choose("[name=label]", "site=north")
                    .lists(ORDERS, "A-tight")
                    .choose("[name=label]", "");
            browser.choose("[name=action]", "chase").lists(ORDERS, odd).choose("[name=action]", "");
            browser.type("[name=search]", "SOUTH")
                    .lists(ORDERS, odd)
                    .tabTo(ORDERS)
                    .press(Keys.ENTER);
            browser.lists("h1", odd)
                    .sees(".box.flagged", "</svg><b>\"&")
                    .look(1280, "dark")
                    .shoot("flagged")
                    .look(1280, "light");
            assertThat(browser.texts("main b, main img")).isEmpty();
            browser.follow("Rejected")
                    .sees("main", "not-in-model", "`<i>weavng` is not an activity")
                    .shoot("rejected")
                    .leave();
            assertThat(run.get("/").headers().firstValue("Content-Security-Policy"))
                    .hasValueSatisfying(policy ->
                            assertThat(policy).contains("default-src 'none'").doesNotContain("unsafe"));
        }
    }

    @Test
    void itAsksForTheTokenAndSaysWhenKafkaOrTheControllerIsLost() throws Exception {
        String token = "a-token-of-the-test";
        try (Browser browser = new Browser();
                Resources open = new Resources()) {
            int port = Ports.free();
            EmbeddedBroker own = open.add(EmbeddedBroker.start(folder.resolve("kafka"), port), EmbeddedBroker::close);
            try (Run run = Run.controllerWith(
                    Map.of("HASTEN_TOKEN", token), "--kafka", own.address(), "--data", folder.resolve("data"))) {
                assertThat(Stream.of("work", "pulse", "order?id=1", "models", "rejected"))
                        .allSatisfy(
                                route -> assertThat(run.get("/tower/" + route).statusCode())
                                        .isEqualTo(401));
                browser.open(run.address())
                        .type("[name=token]", "wrong", Keys.ENTER)
                        .sees("main", "That token is wrong")
                        .shoot("token");
                browser.type("[name=token]", token, Keys.ENTER)
                        .sees("main", "No orders are open")
                        .follow("Models")
                        .sees("main", "No model is published")
                        .follow("Work");
                assertThat(browser.complaints()).isEmpty();

                own.close();
                browser.sees("#banner", "lost its connection to Kafka").shoot("lost");
                open.add(EmbeddedBroker.start(folder.resolve("kafka"), port), EmbeddedBroker::close);
                browser.lists("#banner", "");
            }
            browser.sees("#banner", "connection to the controller is lost").leave();
            assertThat(browser.complaints()).allMatch(complaint -> complaint.contains("Failed to load resource"));
        }
    }
}
