package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hasten.cli.broker.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the commands of the README and the docs as they stand, each page in a folder of its own, and follows their
 * links.
 */
@Tag("slow")
class ManualTest extends WithBroker {
    private static final Pattern BLOCK = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL);
    private static final Pattern LINK = Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)");

    /** The release's own script runs the demo and the build, and the rest needs tools or brokers from outside. */
    private static final Pattern ELSEWHERE = Pattern.compile("hasten demo|mvnw|kcat|--mqtt ");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(Run.ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of("README.md", "CONTRIBUTING.md").map(Run.ROOT::resolve),
                            docs.filter(file -> file.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    private static List<String> blocks(Path page) throws IOException {
        return BLOCK.matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .filter(ELSEWHERE.asPredicate().negate())
                .toList();
    }

    static List<Path> pagesWithCommands() throws IOException {
        List<Path> found = new ArrayList<>();
        for (Path page : pages()) {
            found.addAll(blocks(page).isEmpty() ? List.of() : List.of(page));
        }
        return found;
    }

    @ParameterizedTest
    @MethodSource("pagesWithCommands")
    @DisabledOnOs(OS.WINDOWS)
    void everyCommandWorks(Path page) throws Exception {
        Files.createSymbolicLink(folder.resolve("examples"), Run.ROOT.resolve("examples"));
        Files.writeString(
                        folder.resolve("hasten"),
                        "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
                                + " dev.hasten.cli.Hasten \"$@\"\n")
                .toFile()
                .setExecutable(true);
        int port = Ports.free();
        try (Resources running = new Resources()) {
            for (String block : blocks(page)) {
                for (String script : block.replace("localhost:8080", "localhost:" + port)
                        .split("(?m)(?=^\\./hasten run )|(?<=^\\./hasten run .{1,200}\n)")) {
                    Path log = Files.createTempFile(folder, "shell", ".log");
                    boolean stays = script.startsWith("./hasten run ");
                    Process shell = running.add(shell((stays ? "exec " : "") + script, port, log), process -> {
                        process.descendants().forEach(ProcessHandle::destroy);
                        process.destroy();
                        process.onExit().join();
                    });
                    await().atMost(Run.PATIENCE)
                            .until(() -> !shell.isAlive()
                                    || (stays && Files.readString(log).contains("Models ")));
                    assertThat(stays ? shell.isAlive() : shell.exitValue() == 0)
                            .as("%s%s", script, Files.readString(log))
                            .isTrue();
                    assertThat(Files.readString(log)).doesNotContainPattern("[1-9]\\d* of them rejected");
                }
            }
        }
    }

    /** A person pauses between commands, so curl asks again until the controller has caught up. */
    private Process shell(String script, int port, Path log) throws IOException {
        ProcessBuilder shell = new ProcessBuilder(
                        "sh",
                        "-ec",
                        "curl() { command curl --fail --retry 20 --retry-delay 1 --retry-all-errors \"$@\"; }\n"
                                + script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        shell.environment()
                .putAll(Map.of(
                        "JAVA",
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                        "CLASSPATH", System.getProperty("java.class.path"),
                        "HASTEN_KAFKA", client.cluster.servers(),
                        "HASTEN_PREFIX", client.cluster.prefix(),
                        "HASTEN_PORT", String.valueOf(port),
                        "HASTEN_NO_FOLLOW", "true"));
        return shell.start();
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        for (Path page : pages()) {
            for (MatchResult link :
                    LINK.matcher(Files.readString(page)).results().toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as("%s in %s", link.group(), page).exists();
                if (link.group(2) != null) {
                    assertThat(Files.readAllLines(target).stream()
                                    .filter(line -> line.startsWith("#"))
                                    .map(line -> line.toLowerCase(Locale.ROOT)
                                            .replaceAll("^#+ |[^\\w -]", "")
                                            .replace(' ', '-')))
                            .as("%s in %s", link.group(), page)
                            .contains(link.group(2));
                }
            }
        }
    }
}
