package dev.hasten.cli;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.mapping.Mapping;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that read events. */
class EventOptions extends TableOptions {
    @Option(
            names = "--mapping",
            paramLabel = "FILE",
            description = "Rules that turn carriers' messages, EDI, sensor payloads, EPCIS and exports into events.")
    @Nullable
    Path mapping;

    @Override
    ReadOptions read(Terminal terminal) {
        return read(
                terminal, mapping == null ? Mapping.NONE : Mapping.of(Documents.read(mapping, super.read(terminal))));
    }
}
