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
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the file that lists the webhooks. */
final class WebhookFile {
    static final Pattern NAME = Pattern.compile("[\\w-]{1,100}");

    private static final int TRIES = 12;
    private static final int LEAST_SECRET_BYTES = 24;

    private WebhookFile() {}

    static List<Endpoint> read(Path file, ReadOptions options, Map<String, String> environment) {
        Item root = Documents.read(file, options);
        root.allow(List.of("webhooks"));
        Map<String, Endpoint> endpoints = new LinkedHashMap<>();
        for (Item item : root.required("webhooks").elements()) {
            item.allow(List.of(
                    "name", "url", "secretEnv", "secretFile", "models", "labels", "actions", "tries", "firstPause"));
            Item name = item.required("name");
            if (!NAME.matcher(name.text()).matches() || endpoints.containsKey(name.text())) {
                throw name.fault("Each webhook needs a `name` of its own, made of ASCII letters, digits, `_` and `-`.");
            }
            Map<String, String> labels = new TreeMap<>();
            item.optional("labels")
                    .map(Item::fields)
                    .orElse(Map.of())
                    .forEach((label, value) -> labels.put(label, value.text()));
            endpoints.put(
                    name.text(),
                    new Endpoint(
                            name.text(),
                            url(item.required("url")),
                            secret(item, file, environment),
                            texts(item, "models"),
                            labels,
                            texts(item, "actions"),
                            item.optional("tries").map(Item::count).orElse(TRIES),
                            item.optional("firstPause").map(Item::duration).orElse(Duration.ofSeconds(1))));
        }
        return List.copyOf(endpoints.values());
    }

    private static Set<String> texts(Item item, String field) {
        return item.optional(field).map(Item::oneOrMore).orElse(List.of()).stream()
                .map(Item::text)
                .collect(Collectors.toSet());
    }

    private static URI url(Item item) {
        return Converters.address(item.text(), "http", "https")
                .orElseThrow(
                        () -> item.fault("`url` must be like `https://HOST/PATH`, with no user or password in it."));
    }

    private static String secret(Item item, Path file, Map<String, String> environment) {
        String secret = item.optional("secretFile")
                .map(path -> Secrets.inFile(file.resolveSibling(path.text())))
                .or(() -> item.optional("secretEnv").map(variable -> environment.get(variable.text())))
                .orElseThrow(() -> item.fault(
                        "The webhook has no secret. Give `secretFile`, or `secretEnv` with a variable that is set."))
                .strip();
        String key = secret.replaceFirst("^whsec_", "");
        if (!key.matches("([A-Za-z0-9+/]{4})*+([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")
                || Base64.getDecoder().decode(key).length < LEAST_SECRET_BYTES) {
            throw item.fault("The webhook's secret must be at least 24 bytes in Base64."
                    + " Make one with `echo whsec_$(openssl rand -base64 32)`.");
        }
        return secret;
    }
}
