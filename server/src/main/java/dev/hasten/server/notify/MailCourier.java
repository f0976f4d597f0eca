package dev.hasten.server.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.kafka.Cluster;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.UnsupportedEncodingException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends notices as plain-text e-mail. Users' text stands only in the subject, encoded, and in the body. */
public final class MailCourier implements Courier {
    private static final String TIMEOUT_MILLIS = "5000";

    private final Server server;
    private final Session session;
    private final List<InternetAddress> recipients;

    /**
     * How the connection is encrypted. With either form of TLS, sending fails if the server does not encrypt, or if its
     * certificate is for another host.
     */
    public enum Security {
        STARTTLS,
        TLS,
        NONE;

        /** The usual port for this kind of connection. */
        public int port() {
            return switch (this) {
                case STARTTLS -> 587;
                case TLS -> 465;
                case NONE -> 25;
            };
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * An SMTP server.
     *
     * @param login {@code USER:PASSWORD}, if it needs one
     */
    public record Server(
            String host,
            int port,
            Security security,
            InternetAddress from,
            @Nullable String login) {
        @Override
        public String toString() {
            return host + ":" + port;
        }
    }

    public MailCourier(Server server, List<InternetAddress> recipients) {
        this.server = server;
        this.recipients = recipients;
        Properties settings = new Properties();
        settings.put("mail.from", server.from.getAddress());
        settings.put("mail.smtp.host", server.host);
        settings.put("mail.smtp.port", String.valueOf(server.port));
        settings.put("mail.smtp.ssl.enable", String.valueOf(server.security == Security.TLS));
        settings.put("mail.smtp.ssl.checkserveridentity", "true");
        settings.put("mail.smtp.starttls.enable", String.valueOf(server.security == Security.STARTTLS));
        settings.put("mail.smtp.starttls.required", String.valueOf(server.security == Security.STARTTLS));
        settings.put("mail.smtp.sendpartial", "true");
        settings.put("mail.smtp.connectiontimeout", TIMEOUT_MILLIS);
        settings.put("mail.smtp.timeout", TIMEOUT_MILLIS);
        session = Session.getInstance(settings);
    }

    /** Reads one e-mail address, with or without a display name. Empty if the text is anything else. */
    public static Optional<InternetAddress> address(String text) {
        try {
            InternetAddress read = new InternetAddress(text, true);
            return text.chars().anyMatch(Character::isISOControl) || read.isGroup()
                    ? Optional.empty()
                    : Optional.of(new InternetAddress(read.getAddress(), read.getPersonal(), UTF_8.name()));
        } catch (AddressException | UnsupportedEncodingException e) {
            return Optional.empty();
        }
    }

    @Override
    public Optional<Failure> send(Notice notice) {
        try {
            String login = server.login;
            if (login == null) {
                Transport.send(message(notice));
            } else {
                String[] parts = login.split(":", 2);
                Transport.send(message(notice), parts[0], parts[1]);
            }
            return Optional.empty();
        } catch (MessagingException e) {
            return Optional.of(new Failure(
                    String.valueOf(Cluster.rootCause(e).getMessage()).strip(), isLasting(e), Duration.ZERO));
        }
    }

    /** Whether to give up: if some recipients have the message they would get it twice, and a bad address stays bad. */
    private static boolean isLasting(MessagingException failure) {
        return failure instanceof SendFailedException refused
                && Stream.of(refused.getValidSentAddresses(), refused.getInvalidAddresses())
                        .anyMatch(some -> some != null && some.length > 0);
    }

    private MimeMessage message(Notice notice) throws MessagingException {
        MimeMessage message = new MimeMessage(session);
        message.setFrom(server.from);
        message.setRecipients(jakarta.mail.Message.RecipientType.TO, recipients.toArray(InternetAddress[]::new));
        // A mail program would decode what looks like an encoded word, and that could hold a line break.
        message.setSubject(notice.title().replace("=?", "= ?"), UTF_8.name());
        message.setHeader("Auto-Submitted", "auto-generated");
        message.setText(
                notice.parts().stream()
                        .map(part -> part.text() + "\r\n" + part.linkText() + ": "
                                + part.link().toASCIIString() + "\r\n")
                        .collect(Collectors.joining("\r\n")),
                UTF_8.name());
        return message;
    }
}
