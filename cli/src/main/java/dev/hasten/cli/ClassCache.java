package dev.hasten.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * Has Java's class-data archive made for a command, so that it starts sooner next time. The launcher script asks Java
 * for a list of the classes that are loaded, in {@code NAME.PID}, and uses {@code NAME.jsa} once that is there.
 */
final class ClassCache {
    private static final String LISTING = "-XX:DumpLoadedClassList=";

    /** Takes Java, the class path and NAME. It first clears away caches that have gone unused for a month. */
    private static final String SCRIPT = """
            find "${3%/*}"/*-[0-9]*.jsa "${3%/*}"/*-[0-9]*.list -prune -atime +30 -exec rm -f {} +
            trap 'rm -f "$3.list" "$3.part"' INT HUP TERM
            nice -n 19 "$1" -Xshare:dump "-XX:SharedClassListFile=$3.list" "-XX:SharedArchiveFile=$3.part" -cp "$2" &&
              mv "$3.part" "$3.jsa"
            """;

    private ClassCache() {}

    /** The command has done its work, or is up and running. */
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

    /** The list is not needed any more. */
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
