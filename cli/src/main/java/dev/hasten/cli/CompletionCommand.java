package dev.hasten.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print a script that completes commands in bash and zsh.",
        footer = "  hasten completion > hasten.bash")
final class CompletionCommand extends Subcommand {
    @Override
    void execute() {
        AutoComplete.bash(spec.root().name(), spec.root().commandLine()).lines().forEach(terminal()::line);
    }
}
