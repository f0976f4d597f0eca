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

    /**
     * How an attempt ended.
     *
     * @param trouble what went wrong; null if the decision was delivered
     * @param retryAfter how long the receiver asked us to wait
     */
    record Outcome(@Nullable String trouble, Duration retryAfter) {}

    WebhookClient(Endpoint endpoint, String prefix) {
        this.endpoint = endpoint;
        source = URI.create("urn:hasten:" + prefix);
    }

    CompletableFuture<Outcome> send(Message message) {
        return http.sendAsync(request(message), HttpResponse.BodyHandlers.discarding())
                .orTimeout(2 * TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .handle((response, failure) -> failure == null ? outcomeOf(response) : outcomeOf(failure));
    }

    private static Outcome outcomeOf(HttpResponse<?> response) {
        boolean delivered = response.statusCode() / 100 == 2;
        return new Outcome(delivered ? null : "HTTP " + response.statusCode(), RetryAfter.of(response));
    }

    /** Only the exception's type is named, since its message may quote the URL. */
    private static Outcome outcomeOf(Throwable failure) {
        Throwable cause = requireNonNullElse(failure.getCause(), failure);
        return new Outcome(cause.getClass().getSimpleName(), Duration.ZERO);
    }

    private HttpRequest request(Message message) {
        byte[] body = cloudEvent(message);
        String id = forHeader(message.key());
        long now = Instant.now().getEpochSecond();
        return HttpRequest.newBuilder(endpoint.url())
                .header("Content-Type", JsonFormat.CONTENT_TYPE + "; charset=utf-8")
                .header("Idempotency-Key", id)
                .header("webhook-id", id)
                .header("webhook-timestamp", String.valueOf(now))
                .header("webhook-signature", sign(id, now, body))
                .timeout(TIMEOUT)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
    }

    private byte[] cloudEvent(Message message) {
        Decision decision = message.decision();
        Snapshot order = decision.snapshot();
        return FORMAT.serialize(CloudEventBuilder.v1()
                .withId(message.key())
                .withSource(source)
                .withType("dev.hasten.decision")
                .withSubject(order.order())
                .withTime(order.time().atOffset(ZoneOffset.UTC))
                .withData("application/json", Json.bytes(decision))
                .build());
    }

    /** Percent-encodes what a header cannot hold. Full stops are encoded too, as they divide the signed text. */
    private static String forHeader(String key) {
        return URLEncoder.encode(key, UTF_8)
                .replace("%2F", "/")
                .replace("+", "%20")
                .replace(".", "%2E");
    }

    private String sign(String id, long time, byte[] body) {
        try {
            return new Webhook(endpoint.secret()).sign(id, time, new String(body, UTF_8));
        } catch (WebhookSigningException | EmptyWebhookSecretException e) {
            throw new IllegalStateException("The webhook " + endpoint + " has no usable secret.", e);
        }
    }
}
