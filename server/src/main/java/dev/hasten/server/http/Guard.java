package dev.hasten.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may ask. With a token, whoever has it. Without one the server is on loopback, where the danger is a web
 * page in the operator's browser: such a request names a foreign host or origin.
 */
final class Guard {
    private static final Pattern LOCAL = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

    /** Says whether a token is right, so that the page can ask for one. */
    static final String ACCESS = "/tower/access";

    /** What holds no data, and so needs no token. */
    private static final Pattern OPEN = Pattern.compile("/|/(health|assets)/[a-z.-]+/?|" + ACCESS);

    private final @Nullable String token;

    Guard(@Nullable String token) {
        this.token = token;
    }

    void check(Context request) {
        String host = requireNonNullElse(request.header("Host"), "");
        String origin = request.header("Origin");
        if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)) {
            throw new Refusal(
                    403, "Requests from other web sites are refused. Call this API from a server or a script.");
        }
        if (token == null && !LOCAL.matcher(host).matches()) {
            throw new Refusal(
                    403, "The Host header must be localhost or 127.0.0.1. To serve other names, set HASTEN_TOKEN.");
        }
        if (!OPEN.matcher(request.path()).matches() && !admits(request)) {
            request.header("WWW-Authenticate", "Bearer");
            throw new Refusal(401, "The token is missing or wrong. Send the header `Authorization: Bearer TOKEN`.");
        }
    }

    boolean admits(Context request) {
        byte[] given = requireNonNullElse(request.header("Authorization"), "")
                .replaceFirst("^(?i)bearer +", "Bearer ")
                .getBytes(UTF_8);
        return token == null || MessageDigest.isEqual(given, ("Bearer " + token).getBytes(UTF_8));
    }
}
