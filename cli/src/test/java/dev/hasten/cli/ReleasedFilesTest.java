package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Avro;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Schemas;
import dev.hasten.schemas.Status;
import dev.hasten.schemas.Wire;
import dev.hasten.solver.Method;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.SolveOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What users stored with any release opens, whole, with today's code. */
class ReleasedFilesTest {
    private static final Path RELEASED = Run.ROOT.resolve("cli/src/test/resources/released");
    private static final Map<String, Class<? extends Record>> MESSAGES =
            Map.of("event", Event.class, "decision", Decision.class, "status", Status.class);

    /** With {@code -Drelease=VERSION}, this version's files are added first. */
    @BeforeAll
    static void addRelease() throws IOException {
        String version = System.getProperty("release");
        if (version == null) {
            return;
        }
        Path folder = Files.createDirectory(Files.createDirectories(RELEASED).resolve(version));
        for (String message : MESSAGES.keySet()) {
            Files.writeString(folder.resolve(message + ".avsc"), Schemas.text(message));
        }
        for (Path model : EveryKindTest.examples().toList()) {
            for (Method method : List.of(Method.EXACT, Method.APPROXIMATE)) {
                Policy policy = Models.read(model).solve(SolveOptions.defaults().withMethod(method));
                String name = policy.model().kind() + "-" + policy.method();
                Files.write(folder.resolve(name + ".policy"), PolicyFile.encode(policy));
                Files.write(folder.resolve(name + ".json"), Json.bytes(Keepsake.of(policy)));
            }
        }
    }

    private static List<Path> files(String ending) throws IOException {
        try (Stream<Path> all = Files.walk(RELEASED)) {
            return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
        }
    }

    static List<Path> policies() throws IOException {
        return files(".policy");
    }

    static List<Path> schemas() throws IOException {
        return files(".avsc");
    }

    private static Keepsake keepsake(Path policy) throws IOException {
        return Json.read(
                Files.readAllBytes(Path.of(policy.toString().replaceFirst("policy$", "json"))), Keepsake.class);
    }

    @ParameterizedTest
    @MethodSource("policies")
    void aPolicyOpensAndItsSavedOrdersGoOnAsTheyWouldHave(Path file) throws IOException {
        Keepsake then = keepsake(file);
        Policy policy = PolicyFile.decode(Files.readAllBytes(file));
        Keepsake.Orders orders = new Keepsake.Orders(policy, then.policy());
        then.saved().forEach((key, bytes) -> orders.store.put(key, SavedOrder.decode(key, bytes)));

        assertThat(policy.value()).isCloseTo(then.value(), withinPercentage(1e-7));
        assertThat(orders.statuses())
                .isNotEmpty()
                .usingRecursiveComparison()
                .ignoringFields(
                        "snapshot.standing",
                        "snapshot.eta",
                        "snapshot.etaAdvised",
                        "snapshot.figures",
                        "snapshot.outcome",
                        "asks")
                .isEqualTo(then.statuses());
        // Figures of `reschedule` that rest on samples have been corrected since.
        double tolerance = policy.model().kind().equals("reschedule") ? 0.03 : 1e-6;
        for (int i = 0; i < then.statuses().size(); i++) {
            Map<String, Double> now = orders.statuses().get(i).snapshot().figures();
            Map<String, Double> before = then.statuses().get(i).snapshot().figures();
            before.forEach((name, figure) -> {
                // A saving is the difference of two costs, so it moves as far as they do.
                double size = name.equals("saving") ? before.getOrDefault("expectedCost", figure) : figure;
                assertThat(now.get(name)).as(name).isCloseTo(figure, within(tolerance * (1 + Math.abs(size))));
            });
        }
        assertThat(orders.commandsAfter(then.rest())).isEqualTo(then.commands());
    }

    @ParameterizedTest
    @MethodSource("policies")
    void itsAvroMessagesSayWhatItsJsonOnesDo(Path file) throws IOException {
        Keepsake then = keepsake(file);
        Batch batch = new Batch();
        Wire.JSON.readEvents(then.avro().get("event"), "test", batch);

        assertThat(batch.events().get(0).getKey())
                .isEqualTo(Events.parse(then.json().get("event"), null));
        for (String name : List.of("decision", "status")) {
            assertThat((Object) Format.decode(then.avro().get(name), MESSAGES.get(name)))
                    .isEqualTo(Json.read(then.json().get(name), MESSAGES.get(name)));
        }
    }

    @ParameterizedTest
    @MethodSource("schemas")
    void eachSchemaIsCompatibleWithTodaysInBothDirections(Path file) throws IOException {
        Schema then = new Schema.Parser().parse(file.toFile());
        Schema now = Avro.schema(MESSAGES.get(file.getFileName().toString().replace(".avsc", "")));

        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(now, then)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(then, now)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
    }

    @Test
    void everyKindIsKeptAndANewerFormatIsRefusedByName() throws IOException {
        Path file = policies().get(0);
        byte[] policy = ByteBuffer.wrap(Files.readAllBytes(file)).putInt(8, 41).array();
        byte[] order = keepsake(file).saved().values().iterator().next();
        order[0] = 2 * 41;

        assertThat(policies().stream().map(one -> one.getFileName().toString().split("-")[0]))
                .containsAll(Models.kinds());
        assertThatThrownBy(() -> PolicyFile.decode(policy)).hasMessageContainingAll("format 41", "Upgrade Hasten");
        assertThatThrownBy(() -> SavedOrder.decode("key", order))
                .hasMessageContainingAll("format 41", "Upgrade Hasten");
    }

    @Test
    void aSavedOrderOfTheFirstFormatHasNoMarkOfABookingAfterItsCommand() {
        Policy policy = Models.read(Run.MODELS.resolve("customs.yaml")).solve(SolveOptions.defaults());
        Keepsake.Orders orders = new Keepsake.Orders(policy, "id");
        orders.accept(Event.of(SimulateCommand.START, "A", EventType.OPENED)
                .with("model", "customs")
                .build());
        orders.accept(Event.of(SimulateCommand.START.plusSeconds(1), "A", EventType.CHANGED)
                .with("labels", Map.of("a", "b"))
                .build());
        byte[] first = Base64.getDecoder()
                .decode("AoCgj6XyZgRpZNC/3NLxZtC/3NLxZgQoY2IzMGExMjQyMzkxY2IzNDlhZTiAsNzS8WYCQQBADmN1c3RvbXMAKDEz"
                        + "ZjMzNzFkYmEyNWVkMzUzNjY30L/c0vFmAkECgAICAmECYgAAAICw3NLxZv///////////wH///////////8BAAIA"
                        + "Ag5hcnJpdmVkFHVzZS1icm9rZXIAAoCw3NLxZg5hcnJpdmVkFHVzZS1icm9rZXIA");
        SavedOrder order = orders.store.get("A");

        assertThat(orders.decisions.get(0).commands()).hasSize(1);
        assertThat(SavedOrder.decode("A", first)).isEqualTo(order);
    }
}
