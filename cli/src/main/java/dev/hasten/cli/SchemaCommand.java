package dev.hasten.cli;

import dev.hasten.schemas.Schemas;
import dev.hasten.schemas.Spelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "schema", description = "Print the JSON Schema of model files, or the Avro schema of a message.")
final class SchemaCommand extends Subcommand {
    @Parameters(paramLabel = "NAME", description = "One of model, event, decision and status.")
    String name = "";

    @Override
    void execute() {
        if (!Schemas.NAMES.contains(name)) {
            throw badUsage("There is no schema " + Spelling.quote(name) + "." + Spelling.suggest(name, Schemas.NAMES));
        }
        Schemas.text(name).lines().forEach(terminal()::line);
    }
}
