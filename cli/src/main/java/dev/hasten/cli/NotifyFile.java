package dev.hasten.cli;

import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.Spelling;
import dev.hasten.server.http.HttpServer;
import dev.hasten.server.notify.Channel;
import dev.hasten.server.notify.ChatCourier;
import dev.hasten.server.notify.Courier;
import dev.hasten.server.notify.MailCourier;
import jakarta.mail.internet.InternetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the file that says who is told of what. */
final class NotifyFile {
    private static final int MOST_PER_HOUR = 20;
    private static final int HIGHEST_CAP = 3000;
    private static final int HIGHEST_PORT = 65_535;
    private static final List<String> SERVICES = List.of("slack", "teams", "email");

    private final Item root;
    private final Path file;
    private final Map<String, String> environment;

    private NotifyFile(Item root, Path file, Map<String, String> environment) {
        this.root = root;
        this.file = file;
        this.environment = environment;
    }

    static List<Channel> read(Path file, ReadOptions options, Map<String, String> environment) {
        Item root = Documents.read(file, options);
        root.allow(List.of("tower", "zone", "smtp", "channels"));
        NotifyFile reader = new NotifyFile(root, file, environment);
        Map<String, Channel> channels = new LinkedHashMap<>();
        for (Item item : root.required("channels").elements()) {
            Channel channel = reader.channel(item, channels.keySet());
            channels.put(channel.name(), channel);
        }
        return List.copyOf(channels.values());
    }

    private Channel channel(Item item, Set<String> taken) {
        item.allow(List.of(
                "name",
                "service",
                "urlEnv",
                "urlFile",
                "to",
                "tell",
                "models",
                "labels",
                "owners",
                "mostPerHour",
                "digest",
                "zone"));
        int cap = item.optional("mostPerHour").map(Item::count).orElse(MOST_PER_HOUR);
        if (cap < 1 || cap > HIGHEST_CAP) {
            throw item.required("mostPerHour")
                    .fault("`mostPerHour` must be from 1 to 3,000. For only the digest, write `tell: []`.");
        }
        return new Channel(
                SettingsFiles.name(item, taken),
                courier(item),
                item.optional("tell")
                        .map(NotifyFile::occasions)
                        .orElse(Set.of(
                                Channel.Occasion.PROPOSAL,
                                Channel.Occasion.AT_RISK,
                                Channel.Occasion.LATE,
                                Channel.Occasion.ON_TRACK)),
                new Channel.Audience(
                        SettingsFiles.texts(item, "models"),
                        SettingsFiles.labels(item),
                        SettingsFiles.texts(item, "owners")),
                cap,
                item.optional("digest").map(NotifyFile::timeOfDay).orElse(null),
                item.optional("zone")
                        .or(() -> root.optional("zone"))
                        .map(SettingsFiles::zone)
                        .orElse(ZoneId.of("UTC")),
                tower(root.required("tower")),
                FilterFields.of(item, "channel"));
    }

    private static Set<Channel.Occasion> occasions(Item list) {
        return list.oneOrMore().stream()
                .map(item -> SettingsFiles.choice(item, Channel.Occasion.values(), "something to tell of"))
                .collect(Collectors.toSet());
    }

    private Courier courier(Item item) {
        String service = SettingsFiles.choice(item.required("service"), SERVICES.toArray(String[]::new), "a service");
        if (service.equals("email")) {
            List<InternetAddress> recipients = item.required("to").oneOrMore().stream()
                    .map(NotifyFile::address)
                    .toList();
            if (recipients.isEmpty()) {
                throw item.required("to").fault("`to` is empty. Add an e-mail address.");
            }
            return new MailCourier(smtp(root.required("smtp")), recipients);
        }
        URI address = Converters.address(SettingsFiles.secret(item, "url", file, environment), "http", "https")
                .orElseThrow(() ->
                        item.fault("The channel's URL must be like `https://HOST/PATH`, as its service gave it."));
        return service.equals("slack") ? ChatCourier.slack(address) : ChatCourier.teams(address);
    }

    private MailCourier.Server smtp(Item item) {
        item.allow(List.of("host", "port", "security", "from"));
        MailCourier.Security security = item.optional("security")
                .map(word -> SettingsFiles.choice(word, MailCourier.Security.values(), "a kind of security"))
                .orElse(MailCourier.Security.STARTTLS);
        String host = item.required("host").text();
        int port = item.optional("port").map(Item::count).orElse(security.port());
        if (port < 1 || port > HIGHEST_PORT) {
            throw item.required("port").fault("`port` must be from 1 to 65535.");
        }
        String login = Secrets.named("HASTEN_SMTP_LOGIN", environment);
        if (login != null && !login.contains(":")) {
            throw item.fault("HASTEN_SMTP_LOGIN must be USER:PASSWORD.");
        }
        if (login != null && security == MailCourier.Security.NONE && !HttpServer.isLoopback(host)) {
            throw item.fault(
                    "HASTEN_SMTP_LOGIN would cross the network unencrypted. Set `security` to `starttls` or `tls`.");
        }
        return new MailCourier.Server(host, port, security, address(item.required("from")), login);
    }

    private static InternetAddress address(Item item) {
        return MailCourier.address(item.text())
                .orElseThrow(() -> item.fault(Spelling.quote(item.text())
                        + " is not one e-mail address. Write it like `buyers@example.com`, and several as a list."));
    }

    private static URI tower(Item item) {
        return Converters.address(item.text(), "http", "https")
                .filter(address -> address.getRawFragment() == null && address.getRawQuery() == null)
                .map(address -> item.text().endsWith("/") ? address : URI.create(address + "/"))
                .orElseThrow(() -> item.fault("`tower` must be the control tower's address as people"
                        + " reach it, such as `https://hasten.example.com/`."));
    }

    private static LocalTime timeOfDay(Item item) {
        try {
            return LocalTime.parse(item.text(), DateTimeFormatter.ofPattern("H:mm", Locale.ROOT));
        } catch (DateTimeException e) {
            throw item.fault("`digest` must be a time of day, such as `07:30`.");
        }
    }
}
