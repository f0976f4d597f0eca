package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.hasten.cli.broker.Ports;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Telling people, with stand-ins for Slack and Teams, and a real SMTP server. */
@Tag("slow")
class NotifyTest extends WithBroker {
    /** It tries to mention a channel, make a link, call a card's function, and add a header. */
    private static final String HOSTILE = "<!channel> [x](http://e.test) {{DATE(0)}}\\r\\nBcc: spy@example.com";

    private Run controller(String data, String channels, Receiver chat) throws IOException {
        Path model = Files.writeString(
                folder.resolve("sea-import.yaml"),
                Files.readString(Run.MODELS.resolve("sea-import.yaml")) + "approveAbove: 1000\n");
        for (String service : List.of("slack", "teams")) {
            Files.writeString(folder.resolve(service), chat.url() + "/" + service);
        }
        Path file = Files.writeString(folder.resolve("notify.yaml"), "tower: https://tower.example.com\n" + channels);
        return client.controller(data, model, "--notify", file);
    }

    private void open(String order, int days, String supplier) {
        String due = Instant.now().plus(Duration.ofDays(days)).toString();
        client.sendKeyed(
                order, "opened", "'model':'sea-import','due':'" + due + "','labels':{'supplier':'" + supplier + "'}");
    }

    private static List<String> titles(List<Receiver.Request> posts) {
        return posts.stream()
                .map(post -> Run.parse(post.body()).get("text").asText())
                .toList();
    }

    @Test
    void everyServiceHearsOfAProposalWithItsLinkAndUsersTextStaysText() throws Exception {
        GreenMail smtp = new GreenMail(new ServerSetup(Ports.free(), "127.0.0.1", "smtp"));
        smtp.start();
        String channels = """
                smtp: {host: 127.0.0.1, port: %d, security: none, from: Hasten <hasten@example.com>}
                channels:
                  - {name: slack, service: slack, urlFile: slack, tell: proposal}
                  - {name: teams, service: teams, urlFile: teams, tell: proposal}
                  - {name: mail, service: email, to: buyers@example.com, tell: proposal}
                """.formatted(smtp.getSmtp().getPort());
        String link = "https://tower.example.com/#order?id=PO+1%2F%C3%A4";
        try (Receiver chat = new Receiver();
                Run run = controller("data", channels, chat)) {
            open("PO 1/ä", 20, HOSTILE);
            client.sendKeyed("PO 1/ä", "completed", "'activity':'make'");

            JsonNode slack = Run.parse(chat.waitFor("/slack", 1).get(0).body());
            assertThat(slack.get("text").asText()).startsWith("PO 1/ä needs approval (supplier: &lt;!channel&gt;");
            assertThat(slack.at("/blocks/1/text/text").asText())
                    .contains("We propose to buy air for Freight (2,020 USD");
            assertThat(slack.findParents("verbatim"))
                    .singleElement()
                    .satisfies(markup ->
                            assertThat(markup.get("text").asText()).isEqualTo("<" + link + "|Open the order>"));
            assertThat(slack.toString()).doesNotContain("<!");

            JsonNode card = Run.parse(chat.waitFor("/teams", 1).get(0).body()).at("/attachments/0");
            assertThat(card.get("contentType").asText()).isEqualTo("application/vnd.microsoft.card.adaptive");
            assertThat(card.findParents("text"))
                    .isNotEmpty()
                    .allMatch(text -> text.get("type").asText().equals("TextRun"));
            assertThat(card.findValuesAsText("url")).containsExactly(link);
            assertThat(card.toString()).doesNotContain("{{DATE");

            assertThat(smtp.waitForIncomingEmail(Run.PATIENCE.toMillis(), 1)).isTrue();
            MimeMessage mail = smtp.getReceivedMessages()[0];
            assertThat(mail.getSubject()).startsWith("PO 1/ä needs approval").contains("}} Bcc: spy");
            assertThat(mail.getHeader("Bcc")).isNull();
            assertThat(mail.getContent().toString()).contains("2,020 USD", link);
            run.waitForMetric("hasten_notices_total{channel=\"mail\",result=\"sent\"} 1");
            assertThat(smtp.getReceivedMessages()).hasSize(1);
        } finally {
            smtp.stop();
        }
    }

    @Test
    void twoInstancesAndARestartTellOnceAndKeepToTheCap() throws Exception {
        String channels =
                "channels: [{name: s, service: slack, urlFile: slack, labels: {supplier: ours}, mostPerHour: %d}]";
        try (Receiver chat = new Receiver()) {
            AtomicBoolean throttled = new AtomicBoolean();
            chat.answer = request ->
                    new Receiver.Reply(throttled.getAndSet(true) ? 200 : 429, "", Map.of("Retry-After", "2"));
            try (Run first = controller("first", channels.formatted(3), chat);
                    Run second = controller("second", channels.formatted(3), chat)) {
                open("calm", 90, "ours");
                open("theirs", 20, "theirs");
                open("A", 20, "ours");
                List<Receiver.Request> tries = chat.waitFor("/slack", 2);
                assertThat(Duration.between(tries.get(0).time(), tries.get(1).time()))
                        .isGreaterThanOrEqualTo(Duration.ofSeconds(2));
                client.sendKeyed("A", "changed", "'due':'" + Instant.now().plus(Duration.ofDays(90)) + "'");
                chat.waitFor("/slack", 3);
                Stream.of("B", "C", "D").forEach(order -> open(order, 20, "ours"));
                await().atMost(Run.PATIENCE)
                        .until(() -> (first.get("/metrics").body()
                                        + second.get("/metrics").body())
                                .contains("result=\"held\"} 2"));
            }
            try (Run again = controller("first", channels.formatted(9), chat)) {
                assertThat(titles(chat.waitFor("/slack", 5)).subList(1, 5))
                        .satisfiesExactly(
                                title -> assertThat(title).startsWith("A is at risk"),
                                title -> assertThat(title).startsWith("A is on track again"),
                                title -> assertThat(title).matches("[BCD] is at risk.*"),
                                title -> assertThat(title).isEqualTo("2 more notices were held back"));
                again.waitForMetric("result=\"sent\"} 1");
            }
            assertThat(chat.requests).hasSize(5);
        }
    }

    @Test
    void theDigestListsWhatNeedsSomeone() throws Exception {
        try (Receiver chat = new Receiver()) {
            try (Run run = controller("data", "channels: []", chat)) {
                open("calm", 90, "ours");
                open("A", 20, "ours");
                client.sendKeyed("A", "completed", "'activity':'make'");
                run.getWhen(
                        "/tower/work",
                        work -> work.at("/totals/proposing").asInt() == 1
                                && work.at("/totals/orders").asInt() == 2);
            }
            try (Run run = controller(
                    "data", "channels: [{name: s, service: slack, urlFile: slack, tell: [], digest: '0:00'}]", chat)) {
                assertThat(chat.waitFor("/slack", 1).get(0).body())
                        .contains(
                                "1 order needs someone",
                                "Open orders: 2. Waiting for approval: 1.",
                                "A (supplier: ours): to approve, buy air")
                        .doesNotContain("calm");
                run.waitForMetric("result=\"sent\"} 1");
            }
        }
    }
}
