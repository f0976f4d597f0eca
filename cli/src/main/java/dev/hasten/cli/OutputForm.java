package dev.hasten.cli;

import dev.hasten.cli.terminal.Comparison;
import dev.hasten.cli.terminal.Terminal;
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

    boolean isForPeople() {
        return !json && !csv;
    }

    /** Prints a comparison as JSON or CSV if that was asked for, and otherwise runs what prints it for people. */
    void print(Comparison comparison, Terminal terminal, Runnable forPeople) {
        if (json) {
            comparison.printJson(terminal);
        } else if (csv) {
            comparison.printCsv(terminal);
        } else {
            forPeople.run();
        }
    }
}
