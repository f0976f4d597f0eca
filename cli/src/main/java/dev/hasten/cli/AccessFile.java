package dev.hasten.cli;

import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.Spelling;
import dev.hasten.server.http.Access;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the file that says who may use the HTTP routes. */
final class AccessFile {
    static final int LEAST_SECRET = 16;

    private static final String SINGLE_TOKEN = "HASTEN_TOKEN";

    private AccessFile() {}

    /** The file's logins, and the token from HASTEN_TOKEN if there is one. That token may do everything. */
    static Access read(
            Path file, ReadOptions options, Map<String, String> environment, @Nullable String environmentToken) {
        Item root = Documents.read(file, options);
        root.allow(List.of("tokens", "proxy"));
        List<Access.Token> tokens = new ArrayList<>();
        if (environmentToken != null) {
            tokens.add(new Access.Token(environmentToken, new Access.Login(SINGLE_TOKEN, Access.Role.APPROVE)));
        }
        for (Item item : root.optional("tokens").map(Item::elements).orElse(List.of())) {
            item.allow(List.of("name", "role", "secretEnv", "secretFile"));
            String secret = secret(item, file, environment);
            if (tokens.stream().anyMatch(other -> other.secret().equals(secret))) {
                throw item.fault(
                        "Another token has the same secret, so nobody could tell them apart. Give each its own.");
            }
            tokens.add(new Access.Token(
                    secret, new Access.Login(item.required("name").text(), role(item.required("role")))));
        }
        Access access = new Access(
                tokens,
                root.optional("proxy")
                        .map(item -> proxy(item, file, environment))
                        .orElse(null));
        if (access.isOpen()) {
            throw root.fault("The file lets nobody in. Add `tokens` or a `proxy`.");
        }
        return access;
    }

    private static Access.Proxy proxy(Item item, Path file, Map<String, String> environment) {
        item.allow(List.of("header", "secretEnv", "secretFile", "users", "others"));
        Item header = item.required("header");
        if (!header.text().matches("[\\w-]+")) {
            throw header.fault("`header` must be the name of an HTTP header, such as `X-Forwarded-User`.");
        }
        Map<String, Access.Role> users = new HashMap<>();
        item.optional("users").map(Item::fields).orElse(Map.of()).forEach((name, role) -> {
            if (users.put(name.strip().toLowerCase(Locale.ROOT), role(role)) != null) {
                throw role.fault(
                        Spelling.quote(name) + " is listed twice, since letter case does not count. Keep one.");
            }
        });
        return new Access.Proxy(
                header.text(),
                secret(item, file, environment),
                users,
                item.optional("others").map(AccessFile::role).orElse(null));
    }

    private static Access.Role role(Item item) {
        return SettingsFiles.choice(item, Access.Role.values(), "a role");
    }

    private static String secret(Item item, Path file, Map<String, String> environment) {
        String secret = SettingsFiles.secret(item, "secret", file, environment);
        if (secret.length() < LEAST_SECRET || !secret.matches("[!-~]+")) {
            throw item.fault("The secret must be at least 16 ASCII characters, with no"
                    + " spaces. Make one with `openssl rand -hex 24`.");
        }
        return secret;
    }
}
