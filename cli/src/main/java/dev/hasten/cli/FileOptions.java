package dev.hasten.cli;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.mapping.Mapping;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that read users' files. */
class FileOptions {
    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of text files, such as windows-1251. Default: guessed from the file.")
    @Nullable
    Charset encoding;

    ReadOptions read(Terminal terminal) {
        return new ReadOptions(null, encoding, Mapping.NONE, terminal::warn);
    }
}
