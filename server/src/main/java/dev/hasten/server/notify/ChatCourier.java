package dev.hasten.server.notify;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.schemas.Json;
import dev.hasten.server.webhook.RetryAfter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Posts notices to the incoming webhook of a Slack or Teams channel. The address is a secret, so no message quotes it.
 */
public final class ChatCourier implements Courier {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final int TOO_MANY_REQUESTS = 429;

    /** Teams takes a message of about 28 KB, at two bytes a character. */
    private static final int MOST_CARD_CHARACTERS = 12_000;

    private final URI address;
    private final Function<Notice, Object> payload;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();

    private ChatCourier(URI address, Function<Notice, Object> payload) {
        this.address = address;
        this.payload = payload;
    }

    public static Courier slack(URI address) {
        return new ChatCourier(address, ChatCourier::slackMessage);
    }

    /** For a workflow that starts when a Teams webhook request is received. */
    public static Courier teams(URI address) {
        return new ChatCourier(address, ChatCourier::teamsCard);
    }

    /** Slack makes mentions and links of what stands between angle brackets, so users' text has those escaped. */
    private static Object slackMessage(Notice notice) {
        List<Object> blocks = new ArrayList<>(List.of(Map.of("type", "section", "text", plain(notice.title()))));
        for (Notice.Part part : notice.parts()) {
            String link = "<" + escaped(part.link().toASCIIString()) + "|" + part.linkText() + ">";
            blocks.add(Map.of("type", "section", "text", plain(part.text())));
            blocks.add(Map.of(
                    "type", "context", "elements", List.of(Map.of("type", "mrkdwn", "text", link, "verbatim", true))));
        }
        return Map.of("text", escaped(notice.title()), "mrkdwn", false, "unfurl_links", false, "blocks", blocks);
    }

    private static Object plain(String text) {
        return Map.of("type", "plain_text", "text", escaped(text), "emoji", false);
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    /** Users' text goes into text runs, which Teams does not read as Markdown. The card has no entities, so it cannot
     * mention anyone. */
    private static Object teamsCard(Notice notice) {
        List<Object> body = new ArrayList<>(List.of(
                richText(Map.of("type", "TextRun", "text", withoutDateFunctions(notice.title()), "weight", "Bolder"))));
        for (Notice.Part part : notice.parts()) {
            Object open = Map.of(
                    "type",
                    "Action.OpenUrl",
                    "title",
                    part.linkText(),
                    "url",
                    part.link().toASCIIString());
            body.add(richText(
                    Map.of("type", "TextRun", "text", withoutDateFunctions(part.text()) + " "),
                    Map.of("type", "TextRun", "text", part.linkText(), "color", "Accent", "selectAction", open)));
        }
        while (Json.text(body).length() > MOST_CARD_CHARACTERS && body.size() > 2) {
            body.remove(body.size() - 1);
        }
        Object card = Map.of("type", "AdaptiveCard", "version", "1.2", "body", body);
        return Map.of(
                "type",
                "message",
                "attachments",
                List.of(Map.of("contentType", "application/vnd.microsoft.card.adaptive", "content", card)));
    }

    private static Object richText(Object... inlines) {
        return Map.of("type", "RichTextBlock", "inlines", List.of(inlines));
    }

    /** Teams evaluates date functions in double braces, even in a text run. A space between the braces stops that. */
    private static String withoutDateFunctions(String text) {
        return text.replaceAll("\\{(?=\\{)", "{ ");
    }

    @Override
    public Optional<Failure> send(Notice notice) {
        HttpRequest request = HttpRequest.newBuilder(address)
                .header("Content-Type", "application/json; charset=utf-8")
                .timeout(TIMEOUT)
                .POST(HttpRequest.BodyPublishers.ofByteArray(Json.bytes(payload.apply(notice))))
                .build();
        return http.sendAsync(request, HttpResponse.BodyHandlers.ofString())
                .orTimeout(2 * TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .handle((response, failure) -> failure == null ? failureOf(response) : failureOf(failure))
                .join();
    }

    private static Optional<Failure> failureOf(Throwable failure) {
        return Optional.of(new Failure(Cluster.rootCause(failure).getClass().getSimpleName(), false, Duration.ZERO));
    }

    private static Optional<Failure> failureOf(HttpResponse<String> response) {
        int status = response.statusCode();
        // The older connectors of Teams report a throttled message in the body of a success.
        boolean throttled = status == TOO_MANY_REQUESTS || response.body().contains("HTTP error 429");
        if (status / 100 == 2 && !throttled) {
            return Optional.empty();
        }
        return Optional.of(new Failure(
                "HTTP " + (throttled ? TOO_MANY_REQUESTS : status),
                !throttled && status < 500,
                RetryAfter.of(response)));
    }
}
