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
import dev.hasten.solver.Model;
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

    /** Small models and logs with what the examples lack. Add one here for whatever is new in a format. */
    private static final Path TO_RELEASE = Run.ROOT.resolve("cli/src/test/resources/to-release");

    /** Those of the models that the exact solvers refuse. */
    private static final List<String> ONLY_APPROXIMATE = List.of("drawn-dues", "planned");

    private static final String INTERRUPTED = "-interrupted.json";

    /** What the status records of 0.1.0 lack. */
    private static final String[] SINCE_FIRST_RELEASE = {
        "snapshot.standing", "snapshot.eta", "snapshot.etaAdvised", "snapshot.outcome", "asks"
    };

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
            addPolicies(Models.read(model), "", folder);
        }
        for (Path file : files(TO_RELEASE.resolve("models"), ".yaml")) {
            Model model = Models.read(file);
            addPolicies(model, "-" + model.name(), folder);
        }
        for (Path file : files(TO_RELEASE.resolve("logs"), ".yaml")) {
            String name = Models.read(file).name();
            Files.write(folder.resolve(name + INTERRUPTED), Json.bytes(interrupt(name)));
        }
    }

    /** Adds a model's exact and approximate policies, each with some saved orders. */
    private static void addPolicies(Model model, String suffix, Path folder) throws IOException {
        for (Method method : List.of(Method.EXACT, Method.APPROXIMATE)) {
            if (method == Method.EXACT && ONLY_APPROXIMATE.contains(model.name())) {
                continue;
            }
            Policy policy = model.solve(SolveOptions.defaults().withMethod(method));
            String name = model.kind() + suffix + "-" + policy.method();
            Files.write(folder.resolve(name + ".policy"), PolicyFile.encode(policy));
            Files.write(folder.resolve(name + ".json"), Json.bytes(Keepsake.of(policy)));
        }
    }

    private static InterruptedLog interrupt(String name) throws IOException {
        Policy policy =
                Models.read(TO_RELEASE.resolve("logs/" + name + ".yaml")).solve(SolveOptions.defaults());
        return InterruptedLog.of(policy, TO_RELEASE.resolve("logs/" + name + ".jsonl"));
    }

    private static List<Path> files(Path folder, String ending) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
        }
    }

    static List<Path> interruptedLogs() throws IOException {
        return files(RELEASED, INTERRUPTED);
    }

    static List<Path> policies() throws IOException {
        return files(RELEASED, ".policy");
    }

    static List<Path> schemas() throws IOException {
        return files(RELEASED, ".avsc");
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
        boolean firstRelease = file.getParent().endsWith("0.1.0");
        Keepsake.Orders orders = new Keepsake.Orders(policy, then.policy());
        then.saved().forEach((key, bytes) -> orders.store.put(key, SavedOrder.decode(key, bytes)));

        assertThat(policy.value()).isCloseTo(then.value(), withinPercentage(1e-7));
        assertThat(orders.statuses())
                .isNotEmpty()
                .usingRecursiveComparison()
                .ignoringFields("snapshot.figures")
                .ignoringFields(firstRelease ? SINCE_FIRST_RELEASE : new String[0])
                .isEqualTo(then.statuses());
        // Figures of `reschedule` that rest on samples have been corrected since 0.1.0.
        double tolerance = firstRelease && policy.model().kind().equals("reschedule") ? 0.03 : 1e-6;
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

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("interruptedLogs")
    void aControllersStoreOpensAndTheLogGoesOnAsItWouldHave(Path file) throws IOException {
        InterruptedLog then = Json.read(Files.readAllBytes(file), InterruptedLog.class);

        assertThat(then.resume()).isNotEmpty().isEqualTo(then.decisions());
        assertThat(Format.decode(then.lastBeforeAvro(), Decision.class))
                .isEqualTo(Json.read(then.lastBefore(), Decision.class));
    }

    @Test
    void theLogOfAnApprovalStoresAProposalAReferenceAndAPageOfEvents() throws IOException {
        InterruptedLog log = interrupt("approval");

        // The fee is 100, and 2 for each of 150 kg.
        assertThat(log.lastBefore().at("/proposals/0/cost").asDouble()).isEqualTo(400);
        assertThat(log.store()).containsKeys("o/BOX-1", "o/BOX-2", "h/0/PO-1");
        assertThat(log.resume()).first().asString().endsWith("[air freight]");
        assertThat(log.resume()).last().asString().startsWith("PO-1/").contains("finished");
    }

    @Test
    void theLogOfASharedCrewStoresWhoHoldsIt() throws IOException {
        assertThat(interrupt("shared").resume())
                .filteredOn(decision -> decision.contains("overtime"))
                .singleElement()
                .asString()
                .startsWith("CHEAP/");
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
