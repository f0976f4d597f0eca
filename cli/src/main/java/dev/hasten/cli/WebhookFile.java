package dev.hasten.cli;

import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.document.Item;
import dev.hasten.server.webhook.Endpoint;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the file that lists the webhooks. */
final class WebhookFile {
    private static final int TRIES = 12;
    private static final int LEAST_SECRET_BYTES = 24;

    private WebhookFile() {}

    static List<Endpoint> read(Path file, ReadOptions options, Map<String, String> environment) {
        Item root = Documents.read(file, options);
        root.allow(List.of("webhooks"));
        Map<String, Endpoint> endpoints = new LinkedHashMap<>();
        for (Item item : root.required("webhooks").elements()) {
            Endpoint endpoint = endpoint(item, endpoints.keySet(), file, environment);
            endpoints.put(endpoint.name(), endpoint);
        }
        return List.copyOf(endpoints.values());
    }

    private static Endpoint endpoint(Item item, Set<String> takenNames, Path file, Map<String, String> environment) {
        item.allow(List.of(
                "name", "url", "secretEnv", "secretFile", "models", "labels", "actions", "tries", "firstPause"));
        return new Endpoint(
                SettingsFiles.name(item, takenNames),
                url(item.required("url")),
                secret(item, file, environment),
                SettingsFiles.texts(item, "models"),
                SettingsFiles.labels(item),
                SettingsFiles.texts(item, "actions"),
                item.optional("tries").map(Item::count).orElse(TRIES),
                item.optional("firstPause").map(Item::duration).orElse(Duration.ofSeconds(1)),
                FilterFields.of(item, "webhook"));
    }

    private static URI url(Item item) {
        return Converters.address(item.text(), "http", "https")
                .orElseThrow(
                        () -> item.fault("`url` must be like `https://HOST/PATH`, with no user or password in it."));
    }

    /** An entry's signing secret, which must have the form that the Standard Webhooks specification gives. */
    static String secret(Item item, Path file, Map<String, String> environment) {
        String secret = SettingsFiles.secret(item, "secret", file, environment);
        String key = secret.replaceFirst("^whsec_", "");
        if (!key.matches("([A-Za-z0-9+/]{4})*+([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")
                || Base64.getDecoder().decode(key).length < LEAST_SECRET_BYTES) {
            throw item.fault("The webhook's secret must be at least 24 bytes in Base64."
                    + " Make one with `echo whsec_$(openssl rand -base64 32)`.");
        }
        return secret;
    }
}
