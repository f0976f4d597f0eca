package dev.hasten.ingest;

import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.ingest.kind.DayParts;
import dev.hasten.ingest.kind.IngestKind;
import dev.hasten.ingest.planner.Project;
import dev.hasten.ingest.table.Workbook;
import dev.hasten.ingest.text.Source;
import dev.hasten.ingest.text.TextBytes;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Model;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.kind.Registry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads models from YAML, JSON and policy files. Every fault is a {@link BadFileException}. */
public final class Models {
    private static final int MAX_BYTES = 32 << 20;
    private static final Pattern MODEL_FILE = Pattern.compile("(?i)[^.].*\\.(ya?ml|(?<!\\.schema\\.)json|policy)");
    private static final Registry<IngestKind> KINDS = new Registry<>(IngestKind.class);

    private Models() {}

    /** The kinds of model. */
    public static Set<String> kinds() {
        return KINDS.names();
    }

    /** The text of a random model of one of the {@link #kinds}. */
    public static String generate(String kind, Recipe recipe) {
        return KINDS.get(kind).generate(recipe);
    }

    /** A random model whose orders draw due dates. Under a plain rule, about the share {@code tardy} end late. */
    public static String generate(String kind, Recipe recipe, double tardy) {
        ModelException.require(tardy > 0 && tardy < 1, "--tardy must be above 0 and below 1, such as 0.2.");
        return KINDS.get(kind).generate(recipe, tardy, text -> parse(text, recipe.name() + ".yaml"));
    }

    /** The kinds that a planner's file can become. */
    public static List<String> importable() {
        return KINDS.names().stream()
                .filter(kind -> KINDS.get(kind).importer().isPresent())
                .toList();
    }

    /**
     * The text of a model of one of the {@link #importable} kinds. Its own assumptions are added to the project's
     * notes, and all the notes head the text as a comment.
     */
    public static String imported(String kind, Project daily) {
        Project project = countsWholePeriods(kind) ? DayParts.divided(daily) : daily;
        List<String> body = KINDS.get(kind).importer().orElseThrow().apply(project);
        List<String> lines =
                new ArrayList<>(YamlText.comment("Imported from a planner's file. Assumed, approximated or left out:"));
        project.notes().forEach(note -> lines.addAll(YamlText.comment("- " + note)));
        lines.addAll(YamlText.header(project.name(), kind, project.timing()));
        lines.addAll(body);
        return String.join("\n", lines) + "\n";
    }

    /** Whether all work in the models of a kind takes at least a period. */
    public static boolean countsWholePeriods(String kind) {
        return KINDS.get(kind).countsWholePeriods();
    }

    /** The text of a fitted model, with remarks on its activities by id. */
    public static String write(Model model, Map<String, String> remarks) {
        return KINDS.get(model.kind()).write(model, remarks);
    }

    /** Reads a model from a model file or a policy file. */
    public static Model read(Path file) {
        return open(file, ReadOptions.DEFAULTS).model();
    }

    /** Reads a model from text; {@code source} names it in errors. */
    public static Model parse(String text, String source) {
        Item root = Documents.parse(text, source);
        if (!root.isMap()) {
            throw root.fault("This is not a model. A model file has `name`, `kind`, `period` and `activities`."
                    + " `hasten import` makes one from a planner's file or a table.");
        }
        Item kind = root.optional("kind")
                .orElseThrow(() -> root.fault("`kind` is missing. Add it, as in `kind: expedite`."));
        IngestKind known = KINDS.find(kind.text().toLowerCase(Locale.ROOT))
                .orElseThrow(() -> kind.fault(Spelling.quote(kind.text()) + " is not a kind of model."
                        + Spelling.suggest(kind.text(), kinds())));
        return known.read(new CommonFields(root, source));
    }

    /** Reads a model file or a policy file, telling which by its content. */
    public static ModelFile open(Path file, ReadOptions options) {
        try (InputStream in = TextBytes.open(file)) {
            byte[] head = in.readNBytes(MAX_BYTES + 1);
            if (PolicyFile.startsPolicy(head)) {
                Policy policy =
                        PolicyFile.decode(new SequenceInputStream(new ByteArrayInputStream(head), in).readAllBytes());
                return new ModelFile(file, policy.model(), policy);
            }
            if (Workbook.isZip(Source.of(head).head())) {
                throw new BadFileException(
                        file.toString(),
                        "This is a workbook or a zip archive, not a model."
                                + " `hasten import` makes a model from a task table.");
            }
            if (head.length > MAX_BYTES) {
                throw new BadFileException(
                        file.toString(),
                        "The file is over the limit of 32 MiB for a model."
                                + " Share efforts between activities, or split the model.");
            }
            Charset charset = TextBytes.charset(new ByteArrayInputStream(head), file.toString(), options);
            return new ModelFile(file, parse(new String(head, charset), file.toString()), null);
        } catch (IOException e) {
            throw BadFileException.of(file, e);
        } catch (ModelException e) {
            throw new BadFileException(file.toString(), String.valueOf(e.getMessage()));
        }
    }

    /** Reads one file, or every model and policy in a folder. A policy stands in for the model file that it solves. */
    public static List<ModelFile> openAll(Path path, ReadOptions options) {
        if (!Files.isDirectory(path)) {
            return List.of(open(path, options));
        }
        Map<String, ModelFile> byName = new TreeMap<>();
        try (Stream<Path> files = Files.list(path)) {
            files.filter(file ->
                            MODEL_FILE.matcher(file.getFileName().toString()).matches() && Files.isRegularFile(file))
                    .sorted()
                    .map(file -> open(file, options))
                    .forEach(file -> byName.merge(file.model().name(), file, Models::preferSolved));
        } catch (IOException e) {
            throw BadFileException.of(path, e);
        }
        if (byName.isEmpty()) {
            throw new BadFileException(
                    path.toString(), "The folder has no .yaml, .yml, .json or .policy file. Name a folder of models.");
        }
        return List.copyOf(byName.values());
    }

    /** Of two files with one name, which must hold the same model, prefers the one that is solved. */
    private static ModelFile preferSolved(ModelFile first, ModelFile second) {
        if (!PolicyFile.fingerprint(first.model()).equals(PolicyFile.fingerprint(second.model()))) {
            throw new BadFileException(
                    second.path().toString(),
                    "This and " + first.path() + " are different models with the one name "
                            + Spelling.quote(first.model().name()) + ". Rename or remove one.");
        }
        return second.solved() != null ? second : first;
    }
}
