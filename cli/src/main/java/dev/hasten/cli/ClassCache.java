package dev.hasten.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * Makes a command start sooner from its second run on, with Java's class-data sharing.
 *
 * <p>On a command's first run, the launcher script has Java list the classes that it loads in a file {@code NAME.PID}.
 * If the command succeeds, this class has Java turn that list into the archive {@code NAME.jsa} in the background. The
 * launcher uses the archive from then on.
 */
final class ClassCache {
    private static final String LISTING = "-XX:DumpLoadedClassList=";

    /**
     * Deletes archives unused for a month, and makes the new one. Its arguments are Java, the class path and NAME.
     *
     * <p>Java 17 can crash on some lists of classes. The command then goes without a cache, so no crash report is left
     * in the user's folder.
     */
    private static final String SCRIPT = """
            find "${3%/*}"/*-[0-9]*.jsa "${3%/*}"/*-[0-9]*.list -prune -atime +30 -exec rm -f {} +
            trap 'rm -f "$3.list" "$3.part"' INT HUP TERM
            nice -n 19 "$1" -Xshare:dump -XX:+SuppressFatalErrorMessage -XX:-CreateCoredumpOnCrash \\
              "-XX:SharedClassListFile=$3.list" "-XX:SharedArchiveFile=$3.part" -cp "$2" &&
              mv "$3.part" "$3.jsa"
            """;

    private ClassCache() {}

    /** Starts making the archive. Call this once the command has done its work, or is up and running. */
    static void succeeded() {
        listing().ifPresent(list -> {
            String name = list.toString().replaceFirst("\\.\\d+$", "");
            try {
                // Of several processes, only the first gets to make this file.
                Files.copy(list, Path.of(name + ".list"));
                String java =
                        Path.of(System.getProperty("java.home"), "bin", "java").toString();
                new ProcessBuilder("sh", "-c", SCRIPT, "sh", java, System.getProperty("java.class.path"), name)
                        .redirectErrorStream(true)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start();
            } catch (IOException e) {
                LoggerFactory.getLogger(ClassCache.class).info("No cache of classes is made.", e);
            }
        });
        discardList();
    }

    /** Deletes this process's list of classes. */
    static void discardList() {
        listing().ifPresent(list -> list.toFile().delete());
    }

    private static Optional<Path> listing() {
        String sharing = System.getProperty("hasten.sharing", "");
        return sharing.startsWith(LISTING)
                ? Optional.of(Path.of(sharing.substring(LISTING.length()))).filter(Files::exists)
                : Optional.empty();
    }
}
