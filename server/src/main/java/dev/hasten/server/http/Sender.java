package dev.hasten.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import io.javalin.http.Context;
import java.net.http.HttpHeaders;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * An outside system with a route of its own, such as a carrier whose webhook cannot send our token.
 *
 * @param parser reads its requests through its own mapping
 */
public record Sender(String name, Proof proof, EventRoutes.Parser parser) {
    /** How a request shows that it comes from the sender. */
    public interface Proof {
        /** Whether the request comes from the sender. {@code body} is as it arrived, before any unpacking. */
        boolean holds(Context request, byte[] body);

        /** A header holds a keyed hash of the body, in hexadecimal or Base64, perhaps after a prefix. */
        static Proof hmac(String algorithm, String header, String prefix, String secret) {
            return (request, body) -> {
                byte[] hash = hash(algorithm, secret, body);
                String given = requireNonNullElse(request.header(header), "").strip();
                return Guard.isSecret(given, prefix + Base64.getEncoder().encodeToString(hash))
                        || Guard.isSecret(
                                given.toLowerCase(Locale.ROOT),
                                prefix.toLowerCase(Locale.ROOT) + HexFormat.of().formatHex(hash));
            };
        }

        /** The request is signed as the Standard Webhooks specification says, and is at most five minutes old. */
        static Proof standardWebhooks(String secret) {
            return (request, body) -> {
                Map<String, List<String>> headers = new HashMap<>();
                request.headerMap()
                        .forEach((name, value) -> headers.put(name.toLowerCase(Locale.ROOT), List.of(value)));
                try {
                    new Webhook(secret).verify(new String(body, UTF_8), HttpHeaders.of(headers, (name, value) -> true));
                    return true;
                } catch (WebhookVerificationException | EmptyWebhookSecretException | IllegalArgumentException e) {
                    return false;
                }
            };
        }

        /** A header has a fixed value. */
        static Proof header(String header, String value) {
            return (request, body) -> Guard.isSecret(request.header(header), value);
        }

        /** The address has the secret as its {@code token}. */
        static Proof query(String secret) {
            return (request, body) -> Guard.isSecret(request.queryParam("token"), secret);
        }

        private static byte[] hash(String algorithm, String secret, byte[] body) {
            try {
                Mac mac = Mac.getInstance(algorithm);
                mac.init(new SecretKeySpec(secret.getBytes(UTF_8), algorithm));
                return mac.doFinal(body);
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("This Java has no " + algorithm + ".", e);
            }
        }
    }
}
