package dev.hasten.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.hasten.ingest.expedite.ExpediteWriter;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Schemas;
import dev.hasten.solver.Model;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpediteModel;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

class ModelsTest {
    private static final Path EXAMPLES = Path.of(System.getProperty("project.root"), "examples", "models");
    private static final String MODEL = """
            name: m
            kind: expedite
            period: 1d
            costs: {waiting: 5, late: 20, budget: 50}
            due: 4
            efforts:
              - {name: regular, cost: 10, progress: {0: 1, 2: 1}}
            activities:
              - {id: frame, length: 2}
              - id: paint
                length: 3
                after: [frame]
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [frame] | [fraem] | 12: `paint` comes after `fraem`, which is not an activity. Did you mean `frame`?
            length: 3 | lenght: 3 | 11: `lenght` is not a field here. Did you mean `length`?
            late: 20 | lat: 20 | 4: `lat` is not a field here. Did you mean `late`?
            expedite | expidite | 2: `expidite` is not a kind of model. Did you mean `expedite`?
            period: 1d | period: 1 | 3: `period`: `1` is not a duration
            period: 1d | period: 0d | 3: `period` must be above zero
            name: m | settle: 1d | 1: `settle` must be shorter than the period
            due: 4 | due: | 4: A `late` or a `missed` cost needs a `due`
            due: 4 | name: n | 5: `name` is given twice, first on line 1
            length: 2 | length: 2.5 | 9: `length` has `2.5`. Write a whole number
            length: 2 | length: 2000000 | 9: `frame` must take from 0 to the limit of 1,000,000
            length: 2 | length: 2, after: paint | 9: The links form a loop (a cycle): `frame` after `paint`
            length: 2 | duration: 2 | 9: `frame` has a `duration`, so its effort `regular` needs a constant speed
            length: 2 | length: 2, duration: 2 | 9: `frame` has both
            id: paint | id: frame | 10: `frame` is a duplicate: the activity on line 9
            cost: 10 | cost: -10 | 7: `cost` has `-10`
            cost: 10 | cost: .nan | 7: `cost` has `.nan`
            cost: 10 | cost: 60 | 9: No plan is affordable when `frame` is open
            2: 1} | 2.5: 1} | 7: `progress` counts whole units
            2: 1} | 2: 0} | 9: `frame` can never finish
            {0: 1, 2: 1} | {0: 0} | 7: A distribution needs a weight above zero
            {0: 1, 2: 1} | {min: 3, likely: 2, max: 4} | 7: A three-point estimate needs
            {0: 1, 2: 1} | {min: 1, likly: 2, max: 4} | 7: `likly` is not a field here. Did you mean `likely`?
            {0: 1, 2: 1} | {0:1, 2:1} | 7: `progress` has `0:1`. Put a space after the colon.
            kind: expedite | pause: true | 1: `kind` is missing. Add it, as in `kind: expedite`.
            regular | chase | 7: `chase` is the command
            regular | pause | 9: `frame` has two efforts named `pause`
            budget: 50} | budget: 50 | 5: This is not valid YAML
            name: m | name: !local m | 1: The tag `!local`
            name: m | name: &a [*a] | 1: The file nests deeper than the limit of 64
            """)
    void aFaultGetsItsLineCauseAndRemedy(String right, String wrong, String message) {
        assertThatThrownBy(() -> Models.parse(MODEL.replace(right, wrong), "m.yaml"))
                .isInstanceOf(BadFileException.class)
                .hasMessageStartingWith("m.yaml:" + message);
    }

    @Test
    void idsStayText() {
        List<String> ids = List.of("1", "01", "1.10", "1.1", "no", "on", "null", "2026-01-01");
        String activities =
                ids.stream().map(id -> "  - {id: " + id + ", length: 1}\n").collect(Collectors.joining());
        Model model = Models.parse(MODEL.replace("[frame]", ids.toString()) + activities, "m.yaml");
        assertThat(model.network().ids()).containsAll(ids);
        assertThat(model.network().links()).isEqualTo(ids.size());
    }

    @Test
    void jsonAliasesAndMergesGiveTheSameModel() {
        String json = """
                {"name": "m", "kind": "expedite", "period": "24h",
                "costs": {"waiting": 5, "late": 20, "budget": 50}, "due": 4,
                \t"efforts": [{"name": "regular", "cost": 10.0, "progress": {"2": 3, "0": 3}}],
                \t"activities": [{"id": "frame", "length": 2},
                {"id": "paint", "length": 3, "after": ["frame", "frame"]}]}""";
        String merged = MODEL.replace("- {id: frame", "- &first {id: frame")
                .replace("- id: paint", "- <<: *first\n    id: paint");
        String expected = PolicyFile.fingerprint(Models.parse(MODEL, "m.yaml"));
        assertThat(PolicyFile.fingerprint(Models.parse(json, "m.json"))).isEqualTo(expected);
        assertThat(PolicyFile.fingerprint(Models.parse(merged, "m.yaml"))).isEqualTo(expected);
        assertThatThrownBy(() -> Models.parse(json.replace("\"length\": 3", "\"length\": -3"), "m.json"))
                .hasMessageStartingWith("m.json:5: `length`");
    }

    @Test
    void aModelThatIsWrittenReadsBackTheSame() {
        String odd = MODEL.replace("[frame]", "[\"a: b # \\u0085\\n\\\"c\"]")
                .replace("id: frame", "id: \"a: b # \\u0085\\n\\\"c\", name: 'null'");
        for (Model model : List.of(Models.parse(odd, "m.yaml"), Models.read(EXAMPLES.resolve("raincoat.yaml")))) {
            Model read = Models.parse(ExpediteWriter.yaml((ExpediteModel) model), "written.yaml");
            assertThat(read.network().ids()).isEqualTo(model.network().ids());
            assertThat(read.solve(SolveOptions.defaults()).value())
                    .isCloseTo(model.solve(SolveOptions.defaults()).value(), withinPercentage(1e-8));
        }
    }

    @Test
    void anAliasBombIsRefused() {
        StringBuilder bomb = new StringBuilder("a0: &a0 [x, x]\n");
        for (int i = 1; i < 40; i++) {
            bomb.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
        }
        assertThatThrownBy(() -> Models.parse(bomb.toString(), "m.yaml")).hasMessageContaining("aliases expanded");
    }

    @Test
    void theLimitsAreNamed() throws IOException {
        Path large = Files.writeString(folder.resolve("m.yaml"), MODEL + "#".repeat(32 << 20));
        assertThatThrownBy(() -> Models.read(large)).hasMessageContaining("32 MiB");
        assertThatThrownBy(() -> Models.parse(MODEL + "  - {id: x}\n".repeat(49_999), "m.yaml"))
                .hasMessageContaining("50,000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
    void namesSurviveTheEncoding(String encoding) throws IOException {
        Path file = Files.writeString(
                folder.resolve("m.yaml"),
                MODEL.replace("frame", "Rähmchen").replace("\n", "\r\n"),
                Charset.forName(encoding));
        assertThat(Models.read(file).network().ids()).containsExactly("Rähmchen", "paint");
    }

    @Test
    void aFolderTakesAPolicyForItsModelAndRefusesTwoModelsOfOneName() throws IOException {
        Files.writeString(folder.resolve("m.yaml"), MODEL);
        Files.writeString(folder.resolve("notes.txt"), "not a model");
        Files.writeString(folder.resolve("model.schema.json"), Schemas.text("model"));
        Files.write(
                folder.resolve("z.policy"),
                PolicyFile.encode(Models.parse(MODEL, "m").solve(SolveOptions.defaults())));
        assertThat(Models.openAll(folder, ReadOptions.DEFAULTS))
                .singleElement()
                .satisfies(file -> assertThat(file.solved()).isNotNull());
        Files.writeString(folder.resolve("m.yaml"), MODEL.replace("due: 4", "due: 5"));
        assertThatThrownBy(() -> Models.openAll(folder, ReadOptions.DEFAULTS))
                .hasMessageContaining("different models with the one name `m`");
    }

    @Test
    void theJsonSchemaTakesTheExamplesAndCatchesAMisspeltField() throws IOException {
        var schema =
                SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(Schemas.text("model"));
        Function<String, List<?>> faults =
                yaml -> schema.validate(Json.text(new Yaml().<Object>load(yaml)), InputFormat.JSON);
        for (ModelFile example : Models.openAll(EXAMPLES, ReadOptions.DEFAULTS)) {
            assertThat(faults.apply(Files.readString(example.path()))).isEmpty();
        }
        assertThat(faults.apply(MODEL.replace("after", "afer"))).isNotEmpty();
    }
}
