package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The jar's entry point, which refuses to start an archive that was built for another platform.
 *
 * <p>Such an archive would fail only later, when it first needs a native library. The check is not in the launcher
 * scripts because Java's platform is what counts, and that may not be the machine's: an Arm Mac also runs x86-64 Java.
 */
public final class PlatformCheck {
    private static final List<String> WITH_ARCHIVES =
            List.of("linux-x86-64", "linux-aarch64", "macos-x86-64", "macos-aarch64", "windows-x86-64");

    private PlatformCheck() {}

    /** Runs Hasten, unless the file {@code platform} beside the jar names another platform than this one. */
    public static void main(String[] args) throws IOException, URISyntaxException {
        Path jar = Path.of(PlatformCheck.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Path marker = jar.resolveSibling("platform");
        if (Files.isRegularFile(marker)) {
            String running = platform(System.getProperty("os.name"), System.getProperty("os.arch"), usesMusl());
            String release = "hasten-" + PlatformCheck.class.getPackage().getImplementationVersion();
            Optional<String> refusal = refusal(Files.readString(marker).strip(), running, release);
            if (refusal.isPresent()) {
                System.err.println("hasten: " + refusal.get());
                System.exit(1);
            }
        }
        Hasten.main(args);
    }

    /** A platform's name in the names of archives, from Java's names for the system and the processor. */
    static String platform(String osName, String osArch, boolean musl) {
        String firstWord = osName.toLowerCase(Locale.ROOT).replaceFirst(" .*", "");
        String system = firstWord.equals("mac") ? "macos" : firstWord;
        String processor = switch (osArch) {
            case "amd64", "x86_64" -> "x86-64";
            case "arm64" -> "aarch64";
            default -> osArch;
        };
        return system + "-" + processor + (musl ? "-musl" : "");
    }

    /** Why an archive cannot run here and which one can, or nothing if it can run. */
    static Optional<String> refusal(String builtFor, String running, String release) {
        if (builtFor.equals(running)) {
            return Optional.empty();
        }
        String remedy = WITH_ARCHIVES.contains(running)
                ? "Use %s-%s.tar.gz, or %s.tar.gz, which is for all platforms.".formatted(release, running, release)
                : "That platform has no archive of its own. Try %s.tar.gz, and see docs/guides/installing.md."
                        .formatted(release);
        return Optional.of("This archive is for %s, but your Java is for %s. %s".formatted(builtFor, running, remedy));
    }

    /** Whether Java runs on musl, the C library of Alpine Linux. The Linux archives need glibc. */
    private static boolean usesMusl() {
        try {
            return Files.readString(Path.of("/proc/self/maps"), ISO_8859_1).contains("/ld-musl-");
        } catch (IOException notLinux) {
            return false;
        }
    }
}
