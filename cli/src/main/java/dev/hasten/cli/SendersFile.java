package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.server.http.Sender;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the file that gives outside senders their own routes. */
final class SendersFile {
    private static final String[] CHECKS = {
        "hmac-sha256", "hmac-sha512", "hmac-sha1", "standard-webhooks", "header", "basic", "query"
    };

    /** A sender; its {@code zone} is null if it has none of its own. */
    record Entry(
            String name,
            Sender.Proof proof,
            Mapping mapping,
            @Nullable ZoneId zone) {
        /** The usual reading options, with this sender's own mapping and zone. */
        ReadOptions reading(ReadOptions usual) {
            return new ReadOptions(
                    zone != null ? zone : usual.zone(), usual.encoding(), mapping, usual.dialect(), usual.warnings());
        }
    }

    private SendersFile() {}

    static List<Entry> read(Path file, ReadOptions options, Map<String, String> environment) {
        Item root = Documents.read(file, options);
        root.allow(List.of("senders"));
        Map<String, Entry> senders = new LinkedHashMap<>();
        for (Item item : root.required("senders").elements()) {
            item.allow(List.of("name", "mapping", "zone", "check", "header", "prefix", "secretEnv", "secretFile"));
            String name = SettingsFiles.name(item, senders.keySet());
            Mapping mapping = Mapping.of(
                    Documents.read(file.resolveSibling(item.required("mapping").text()), options));
            senders.put(
                    name,
                    new Entry(
                            name,
                            proof(item, file, environment),
                            mapping.rulesOnly(),
                            item.optional("zone").map(SettingsFiles::zone).orElse(null)));
        }
        return List.copyOf(senders.values());
    }

    private static Sender.Proof proof(Item item, Path file, Map<String, String> environment) {
        String check = SettingsFiles.choice(item.required("check"), CHECKS, "a check");
        String secret = check.equals("standard-webhooks")
                ? WebhookFile.secret(item, file, environment)
                : SettingsFiles.secret(item, "secret", file, environment);
        if (secret.length() < AccessFile.LEAST_SECRET) {
            throw item.fault("The secret must be at least 16 characters. Make one with `openssl rand -hex 24`.");
        }
        String prefix = item.optional("prefix")
                .map(given -> requireNonNullElse(given.scalar(), ""))
                .orElse("");
        return switch (check) {
            case "standard-webhooks" -> Sender.Proof.standardWebhooks(secret);
            case "header" -> Sender.Proof.header(item.required("header").text(), prefix + secret);
            case "basic" ->
                Sender.Proof.header(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(secret.getBytes(UTF_8)));
            case "query" -> Sender.Proof.query(secret);
            default ->
                Sender.Proof.hmac(
                        check.replace("hmac-sha", "HmacSHA"),
                        item.required("header").text(),
                        prefix,
                        secret);
        };
    }
}
