package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hasten.cli.broker.Ports;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Follows a page of the manual as a reader would. It runs each {@code sh} block in a shell, and holds what that prints
 * to every line of the {@code output} blocks that come after it. A {@code hasten run} stays up until this is closed.
 */
final class ManualPage implements AutoCloseable {
    private static final Pattern BLOCK = Pattern.compile("```(sh|output)\n(.*?)```", Pattern.DOTALL);

    /** The release's own script runs the demo and the build, and the rest needs tools or brokers from outside. */
    private static final Pattern ELSEWHERE = Pattern.compile("hasten demo|mvnw|kcat|--mqtt ");

    private static final String AROUND_A_RUN = "(?m)(?=^\\./hasten run )|(?<=^\\./hasten run .{1,200}\n)";

    private final Path folder;
    private final Map<String, String> controllerOptions;
    private final Map<String, String> clientOptions;
    private final int port = Ports.free();
    private final Resources running = new Resources();

    private ManualPage(Path folder, Map<String, String> controllerOptions, Map<String, String> clientOptions)
            throws IOException {
        this.folder = folder;
        this.controllerOptions = controllerOptions;
        this.clientOptions = clientOptions;
        Files.createSymbolicLink(folder.resolve("examples"), Run.ROOT.resolve("examples"));
        String launcher =
                "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC dev.hasten.cli.Hasten \"$@\"\n";
        Files.writeString(folder.resolve("hasten"), launcher).toFile().setExecutable(true);
    }

    /** A reader in an empty folder, with {@code ./hasten} and the examples, who uses a broker that is running. */
    static ManualPage withBroker(Path folder, Outsider client) throws IOException {
        Map<String, String> options =
                Map.of("HASTEN_KAFKA", client.cluster.servers(), "HASTEN_PREFIX", client.cluster.prefix());
        return new ManualPage(folder, options, options);
    }

    /** The same for a new user, whose {@code hasten run} starts its own broker. */
    static ManualPage withoutBroker(Path folder) throws IOException {
        int port = Ports.free();
        return new ManualPage(
                folder,
                Map.of("HASTEN_BROKER_PORT", String.valueOf(port)),
                Map.of("HASTEN_KAFKA", "127.0.0.1:" + port));
    }

    static boolean hasCommands(Path page) throws IOException {
        return blocks(page).stream().anyMatch(ManualPage::isRunHere);
    }

    private static List<MatchResult> blocks(Path page) throws IOException {
        return BLOCK.matcher(Files.readString(page)).results().toList();
    }

    private static boolean isRunHere(MatchResult block) {
        return block.group(1).equals("sh") && !ELSEWHERE.matcher(block.group(2)).find();
    }

    ManualPage follow(Path page) throws Exception {
        String printed = "";
        for (MatchResult block : blocks(page)) {
            if (block.group(1).equals("output")) {
                assertThat(spaced(printed))
                        .as("what is printed before this block of %s:%n%s", page, block.group())
                        .contains(block.group(2).lines().map(ManualPage::spaced).toList());
            } else if (isRunHere(block)) {
                printed = "";
                for (String script : block.group(2).split(AROUND_A_RUN)) {
                    printed += run(script.replace("localhost:8080", "localhost:" + port));
                }
            }
        }
        return this;
    }

    /** Where the page's {@code hasten run} serves the control tower. */
    URI tower() {
        return URI.create("http://127.0.0.1:" + port + "/");
    }

    /** A page need not keep the widths of a table's columns. */
    private static String spaced(String text) {
        return text.replaceAll(" +", " ");
    }

    private String run(String script) throws Exception {
        Path log = Files.createTempFile(folder, "shell", ".log");
        boolean stays = script.startsWith("./hasten run ");
        Process shell = running.add(shell((stays ? "exec " : "") + script, log), process -> {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
            process.onExit().join();
        });
        await().atMost(Run.PATIENCE)
                .until(() -> !shell.isAlive() || (stays && Files.readString(log).contains("Models ")));

        String printed = Files.readString(log);
        assertThat(stays ? shell.isAlive() : shell.exitValue() == 0)
                .as("%s%s", script, printed)
                .isTrue();
        assertThat(printed).doesNotContainPattern("[1-9]\\d* of them rejected");
        return printed;
    }

    /** A refusal over HTTP fails the script, and nothing is tried a second time. */
    private Process shell(String script, Path log) throws IOException {
        ProcessBuilder shell = new ProcessBuilder(
                        "sh", "-ec", "curl() { command curl --fail --silent --show-error \"$@\"; }\n" + script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        shell.environment()
                .putAll(Map.of(
                        "JAVA",
                        java,
                        "CLASSPATH",
                        System.getProperty("java.class.path"),
                        "TZ",
                        "UTC",
                        "HASTEN_PORT",
                        String.valueOf(port),
                        "HASTEN_NO_FOLLOW",
                        "true"));
        shell.environment().putAll(script.startsWith("exec ") ? controllerOptions : clientOptions);
        return shell.start();
    }

    @Override
    public void close() {
        running.close();
    }
}
