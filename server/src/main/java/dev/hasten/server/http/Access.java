package dev.hasten.server.http;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who may use the HTTP routes. With no token and no proxy, everyone on loopback may do everything.
 *
 * @param proxy the login proxy that the operator trusts, if there is one
 */
public record Access(List<Token> tokens, @Nullable Proxy proxy) {
    public static final Access OPEN = new Access(List.of(), null);

    /** What someone may do. Each role includes those before it. */
    public enum Role {
        READ,
        /** Send any event but an approval. */
        REPORT,
        APPROVE;

        boolean includes(Role other) {
            return compareTo(other) >= 0;
        }

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * Someone who has been let in.
     *
     * @param name null where logins have no names, so that events keep the {@code by} that they come with
     */
    public record Login(@Nullable String name, Role role) {}

    /** A bearer token. */
    public record Token(String secret, Login login) {
        @Override
        public String toString() {
            return login.toString();
        }
    }

    /**
     * A proxy that logs people in, and proves itself with a secret.
     *
     * @param header the header in which the proxy names the user
     * @param users the users' roles, by name in lower case
     * @param others the role of everyone else; null to keep them out
     */
    public record Proxy(
            String header,
            String secret,
            Map<String, Role> users,
            @Nullable Role others) {
        /** The header in which the proxy sends its secret. */
        public static final String SECRET_HEADER = "X-Hasten-Proxy";

        @Override
        public String toString() {
            return header;
        }
    }

    /** Whether everyone is let in without a login. */
    public boolean isOpen() {
        return tokens.isEmpty() && proxy == null;
    }
}
