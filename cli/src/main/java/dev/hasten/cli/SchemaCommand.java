package dev.hasten.cli;

import dev.hasten.schemas.Schemas;
import dev.hasten.schemas.Spelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "schema",
        description = {
            "Print the schema of model files or of a message.",
            "The schema of model files is a JSON Schema, with which an editor can check them. Those of"
                    + " messages are Avro schemas."
        },
        footer = "  hasten schema model > model.schema.json")
final class SchemaCommand extends Subcommand {
    @Parameters(paramLabel = "NAME", description = "One of model, event, decision and status.")
    String name = "";

    @Override
    void execute() {
        if (!Schemas.NAMES.contains(name)) {
            throw badUsage("There is no schema " + Spelling.quote(name) + "." + Spelling.suggest(name, Schemas.NAMES));
        }
        Schemas.text(name).lines().forEach(terminal()::line);
        String page = switch (name) {
            case "model" -> "models";
            case "event" -> "events";
            default -> "decisions";
        };
        terminal().next("read what each field means in docs/reference/" + page + ".md");
    }
}
