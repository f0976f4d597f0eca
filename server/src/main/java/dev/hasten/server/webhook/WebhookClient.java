package dev.hasten.server.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookSigningException;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Snapshot;
import io.cloudevents.core.builder.CloudEventBuilder;
import io.cloudevents.jackson.JsonFormat;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes one attempt to deliver a decision: a CloudEvent in structured mode, signed as Standard Webhooks says. */
final class WebhookClient {
    private static final JsonFormat FORMAT = new JsonFormat();
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private final Endpoint endpoint;
    private final URI source;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(TIMEOUT)
            .build();

    /** How an attempt ended: with no trouble if it was delivered, and with how long the receiver asked us to wait. */
    record Outcome(@Nullable String trouble, Duration retryAfter) {}

    WebhookClient(Endpoint endpoint, String prefix) {
        this.endpoint = endpoint;
        source = URI.create("urn:hasten:" + prefix);
    }

    CompletableFuture<Outcome> send(Message message) {
        Decision decision = message.decision();
        Snapshot order = decision.snapshot();
        byte[] body = FORMAT.serialize(CloudEventBuilder.v1()
                .withId(message.key())
                .withSource(source)
                .withType("dev.hasten.decision")
                .withSubject(order.order())
                .withTime(order.time().atOffset(ZoneOffset.UTC))
                .withData("application/json", Json.bytes(decision))
                .build());
        // A header takes only some characters, and the signed text is divided by full stops.
        String id = URLEncoder.encode(message.key(), UTF_8)
                .replace("%2F", "/")
                .replace("+", "%20")
                .replace(".", "%2E");
        long now = Instant.now().getEpochSecond();
        HttpRequest request = HttpRequest.newBuilder(endpoint.url())
                .header("Content-Type", JsonFormat.CONTENT_TYPE + "; charset=utf-8")
                .header("Idempotency-Key", id)
                .header("webhook-id", id)
                .header("webhook-timestamp", String.valueOf(now))
                .header("webhook-signature", sign(id, now, body))
                .timeout(TIMEOUT)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
        return http.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                .orTimeout(2 * TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .handle((response, failure) -> failure != null
                        ? new Outcome(
                                requireNonNullElse(failure.getCause(), failure)
                                        .getClass()
                                        .getSimpleName(),
                                Duration.ZERO)
                        : new Outcome(
                                response.statusCode() / 100 == 2 ? null : "HTTP " + response.statusCode(),
                                RetryAfter.of(response)));
    }

    private String sign(String id, long time, byte[] body) {
        try {
            return new Webhook(endpoint.secret()).sign(id, time, new String(body, UTF_8));
        } catch (WebhookSigningException | EmptyWebhookSecretException e) {
            throw new IllegalStateException("The webhook " + endpoint + " has no usable secret.", e);
        }
    }
}
