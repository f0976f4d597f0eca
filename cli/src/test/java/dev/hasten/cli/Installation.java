package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.broker.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** An installed Hasten, run as a user does: by its script, in a folder of its own, with nothing of the build's. */
record Installation(Path script, Path folder) {
    /** What a Java runtime has that a JDK has not been installed beside. */
    private static final String JRE =
            "--limit-modules java.se,jdk.unsupported,jdk.management,jdk.crypto.ec,jdk.charsets,jdk.localedata";

    /** The script that a system property names; .ci/try-release sets those. */
    static Installation named(String property, Path folder) {
        return new Installation(Path.of(requireNonNull(System.getProperty(property), "-D" + property)), folder);
    }

    private ProcessBuilder command(Object... args) {
        ProcessBuilder command = new ProcessBuilder(Stream.concat(Stream.of(script), Stream.of(args))
                        .map(Object::toString)
                        .toList())
                .directory(folder.toFile());
        command.environment().remove("CLASSPATH");
        command.environment().put("JAVA_OPTS", JRE);
        command.environment().put("HASTEN_CACHE", "off");
        return command;
    }

    /** Runs a command that must succeed, and returns its standard output. */
    String run(Object... args) throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        Process process = command(args).redirectError(errors.toFile()).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor())
                .as("%s: %s", List.of(args), Files.readString(errors))
                .isZero();
        return output;
    }

    List<JsonNode> json(Object... args) throws IOException, InterruptedException {
        return run(args).lines().map(Run::parse).toList();
    }

    /** Starts {@code hasten run} with its embedded broker, and waits until it is ready. */
    Running start(Object... options) throws IOException {
        Path log = folder.resolve("run.log");
        int http = Ports.free();
        int broker = Ports.free();
        Process process = command(
                        Stream.concat(Stream.of("run", "--port", http, "--broker-port", broker), Stream.of(options))
                                .toArray())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().atMost(Run.PATIENCE)
                .until(() -> !process.isAlive() || Files.readString(log).contains("Models "));
        assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
        return new Running(process, URI.create("http://127.0.0.1:" + http), "127.0.0.1:" + broker);
    }

    record Running(Process process, URI http, String kafka) implements AutoCloseable {
        /** Asks until the answer is a success that holds a text. */
        String waitFor(String path, String text) {
            return await().atMost(Run.PATIENCE)
                    .ignoreExceptions()
                    .until(
                            () -> {
                                try (InputStream in = http.resolve(path).toURL().openStream()) {
                                    return new String(in.readAllBytes(), UTF_8);
                                }
                            },
                            body -> body.contains(text));
        }

        @Override
        public void close() {
            process.destroy();
            process.onExit().join();
        }
    }
}
