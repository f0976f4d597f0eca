package dev.hasten.cli;

import picocli.CommandLine.Option;

/** The options of commands whose rows are for people, for scripts or for a spreadsheet. */
final class OutputForm {
    @Option(names = "--json", description = "Print a JSON object for each row.")
    boolean json;

    @Option(names = "--csv", description = "Print CSV, for a spreadsheet.")
    boolean csv;

    void check(Subcommand command) {
        if (json && csv) {
            throw command.badUsage("Give --json or --csv, not both.");
        }
    }
}
