package dev.hasten.cli;

import dev.hasten.schemas.Durations;
import java.net.URI;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Reads the values of options, and words what is wrong with them. */
final class Converters {
    private Converters() {}

    static void register(CommandLine line) {
        line.registerConverter(Duration.class, text -> convert(() -> positive(Durations.parse(text)), null));
        line.registerConverter(
                ZoneId.class,
                text -> convert(
                        () -> ZoneId.of(text), "is not a time zone. Use a name such as Europe/Berlin, or UTC."));
        line.registerConverter(
                Charset.class,
                text -> convert(
                        () -> Charset.forName(text), "is not an encoding. Use a name such as UTF-8 or windows-1251."));
    }

    /** A URL with one of these schemes, a host, and no login in it. */
    static Optional<URI> address(String text, String... schemes) {
        try {
            return Optional.of(URI.create(text))
                    .filter(url -> url.getHost() != null
                            && url.getUserInfo() == null
                            && Arrays.asList(schemes).contains(url.getScheme())
                            && url.getPort() <= 65_535);
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Duration positive(Duration duration) {
        if (duration.isZero()) {
            throw new IllegalArgumentException("it must be above zero.");
        }
        return duration;
    }

    /** Reads a value. If that fails, the user sees the complaint, or the failure's own message if there is none. */
    private static <T> T convert(Supplier<T> value, @Nullable String complaint) {
        try {
            return value.get();
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new CommandLine.TypeConversionException(complaint == null ? e.getMessage() : "it " + complaint);
        }
    }

    private static int within(String text, int least, int most) {
        String complaint = String.format(Locale.ROOT, "must be a whole number from %,d to %,d.", least, most);
        int value = convert(() -> Integer.parseInt(text), complaint);
        if (value < least || value > most) {
            throw new CommandLine.TypeConversionException("it " + complaint);
        }
        return value;
    }

    /** A count from 1 up, such as of orders. */
    static final class Count implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return within(text, 1, 1_000_000_000);
        }
    }

    /** A duration, which is in seconds if it has no unit. */
    static final class Seconds implements CommandLine.ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            return Converters.convert(() -> Durations.parse(text.matches("[\\d.]+") ? text + "s" : text), null);
        }
    }

    /** A small count from 1 up, such as of threads or partitions. */
    static final class Few implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return within(text, 1, 1024);
        }
    }

    /** A count that may be 0. */
    static final class NoneOrMore implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return within(text, 0, 50_000);
        }
    }

    /** A port, or 0 for a free one. */
    static final class Port implements CommandLine.ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return within(text, 0, 65_535);
        }
    }
}
