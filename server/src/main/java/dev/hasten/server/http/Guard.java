package dev.hasten.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Spelling;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides who is let in, and what each login may do.
 *
 * <p>Without logins the server listens on loopback only. The danger there is a foreign web page in the operator's
 * browser. Its requests have a foreign {@code Host} or {@code Origin} header, and are refused for that.
 */
final class Guard {
    /** The route that says who is logged in, so that the page can ask for a token. */
    static final String ACCESS = "/tower/access";

    private static final Pattern LOCAL = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

    /** The paths that hold no data, and so need no login. */
    private static final Pattern OPEN = Pattern.compile("/|/(health|assets)/[a-z.-]+/?|" + ACCESS);

    /** The senders' routes, which check each request by its {@link Sender.Proof} instead. */
    private static final Pattern SENDERS = Pattern.compile("/v1/senders/[\\w-]+/?");

    private static final String LOGIN = "hasten.login";

    private final Access access;

    Guard(Access access) {
        this.access = access;
    }

    void check(Context request) {
        if (SENDERS.matcher(request.path()).matches()) {
            return;
        }
        refuseForeignPages(request);
        if (!OPEN.matcher(request.path()).matches()) {
            request.attribute(LOGIN, requireLogin(request));
        }
    }

    private void refuseForeignPages(Context request) {
        String host = requireNonNullElse(request.header("Host"), "");
        String origin = request.header("Origin");
        if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)) {
            throw new Refusal(
                    403, "Requests from other web sites are refused. Call this API from a server or a script.");
        }
        if (access.isOpen() && !LOCAL.matcher(host).matches()) {
            throw new Refusal(
                    403, "The Host header must be localhost or 127.0.0.1. To serve other names, set HASTEN_TOKEN.");
        }
    }

    private Access.Login requireLogin(Context request) {
        Access.Login login = login(request);
        if (login != null) {
            return login;
        }
        String message = "The token is missing or wrong. Send the header `Authorization: Bearer TOKEN`.";
        if (access.proxy() != null) {
            message += " A login proxy sends its secret in `" + Access.Proxy.SECRET_HEADER + "` instead.";
        }
        request.header("WWW-Authenticate", "Bearer");
        throw new Refusal(401, message);
    }

    /**
     * Who is asking, or null if we do not know them. A token counts before the proxy's user name, so that a program
     * behind the proxy keeps its own role.
     */
    Access.@Nullable Login login(Context request) {
        if (access.isOpen()) {
            return new Access.Login(null, Access.Role.APPROVE);
        }
        String given = requireNonNullElse(request.header("Authorization"), "").replaceFirst("^(?i)bearer +", "Bearer ");
        for (Access.Token token : access.tokens()) {
            if (isSecret(given, "Bearer " + token.secret())) {
                return token.login();
            }
        }
        Access.Proxy proxy = access.proxy();
        return proxy != null && isSecret(request.header(Access.Proxy.SECRET_HEADER), proxy.secret())
                ? user(request, proxy)
                : null;
    }

    /** Compares in constant time, so that the time taken does not give the secret away. */
    static boolean isSecret(@Nullable String given, String secret) {
        return given != null && MessageDigest.isEqual(given.getBytes(UTF_8), secret.getBytes(UTF_8));
    }

    /** The user whom the proxy names. Two such headers are refused, since one of them may be the browser's own. */
    private static Access.Login user(Context request, Access.Proxy proxy) {
        List<String> names = Collections.list(request.req().getHeaders(proxy.header()));
        if (names.size() != 1 || names.get(0).isBlank()) {
            throw new Refusal(
                    403,
                    "The login proxy must name the user in one `" + proxy.header() + "` header. Check its settings.");
        }
        // The server reads a header's bytes as Latin-1, and proxies write names in UTF-8.
        String name = new String(names.get(0).getBytes(StandardCharsets.ISO_8859_1), UTF_8).strip();
        Access.Role own = proxy.users().get(name.toLowerCase(Locale.ROOT));
        Access.Role role = own != null ? own : proxy.others();
        if (role == null) {
            throw new Refusal(
                    403,
                    Spelling.quote(name) + " has no role here. Ask whoever runs Hasten to add you to its access file.");
        }
        return new Access.Login(name, role);
    }

    /** Refuses a request whose login lacks a role. */
    static Access.Login require(Context request, Access.Role role) {
        Access.Login login = requireNonNull(request.<Access.Login>attribute(LOGIN));
        if (!login.role().includes(role)) {
            String needed = role == Access.Role.REPORT ? "`report`, or `approve` for an approval" : "`" + role + "`";
            throw new Refusal(
                    403,
                    "This needs the role " + needed + ", and your login has `" + login.role()
                            + "`. Nothing was taken.");
        }
        return login;
    }

    /** Puts the login's name in an event's {@code by}. Refuses an event that the login's role may not send. */
    static Event signed(Context request, Event event) {
        String name = require(request, event.type() == EventType.APPROVED ? Access.Role.APPROVE : Access.Role.REPORT)
                .name();
        return name == null ? event : event.withBy(name);
    }
}
