package dev.hasten.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.ingest.BadFileException;
import dev.hasten.solver.ModelException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The entry point: parses the command line, and turns failures into messages and exit statuses. */
@Command(
        name = "hasten",
        description = "Says which order to speed up, where, and what that is worth.",
        footerHeading = "%nExample:%n",
        footer = {
            "  hasten demo --keep                                     see it at work",
            "  hasten learn examples/orders.csv -o learnt             start from past orders",
            "  hasten import examples/fit-out.csv -o fit-out.yaml     start from a schedule",
            "",
            "`hasten COMMAND --help` explains a command. Every option can also be set in the",
            "environment, such as HASTEN_KAFKA_CONFIG for --kafka-config."
        },
        abbreviateSynopsis = true,
        descriptionHeading = "%n",
        parameterListHeading = "%n",
        optionListHeading = "%nOptions:%n",
        commandListHeading = "%nCommands:%n",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Hasten.Version.class,
        sortOptions = false,
        usageHelpAutoWidth = true,
        synopsisSubcommandLabel = "COMMAND")
public final class Hasten {
    /** The exit status for bad input or usage. */
    static final int BAD_INPUT = 2;

    private static final int FAILED = 1;
    private static final Map<String, String> TRUTH_WORDS =
            Map.of("1", "true", "yes", "true", "0", "false", "no", "false");
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            LearnCommand.class,
            ImportCommand.class,
            FitCommand.class,
            CheckCommand.class,
            SolveCommand.class,
            SimulateCommand.class,
            EventsCommand.class,
            ReplayCommand.class,
            RunCommand.class,
            PublishCommand.class,
            SendCommand.class,
            WatchCommand.class,
            ResendCommand.class,
            WebhookCommand.class,
            GenerateCommand.class,
            SchemaCommand.class);

    private final Terminal terminal;
    private final Stop stop;

    private final Map<String, String> environment;

    private Hasten(Terminal terminal, Stop stop, Map<String, String> environment) {
        this.environment = environment;
        this.terminal = terminal;
        this.stop = stop;
    }

    /** Runs a command, and exits with 0 if it is done, 2 for bad input or usage, and 1 for anything else. */
    public static void main(String[] args) {
        // Avro allocates whatever length its input declares, so a corrupt record could exhaust the memory. Its limits
        // are system properties, which only the owner of the process should set.
        for (String limit : List.of("bytes", "string", "collectionItems")) {
            System.getProperties()
                    .putIfAbsent("org.apache.avro.limits." + limit + ".maxLength", String.valueOf(1 << 24));
        }
        // Java cannot tell whether standard error is a terminal, so the launcher says so.
        boolean interactive = Boolean.getBoolean("hasten.terminal");
        Terminal terminal = new Terminal(
                new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err), interactive);
        Stop stop = Stop.onSignal();
        int status = run(List.of(args), System.getenv(), terminal, stop);
        if (status == 0) {
            ClassCache.succeeded();
        }
        ClassCache.discardList();
        stop.finished();
        System.exit(status);
    }

    /** Runs a command within this process, and returns its exit status. */
    public static int run(List<String> args, Map<String, String> environment, Terminal terminal, Stop stop) {
        CommandLine line = withCommands(new CommandLine(new Hasten(terminal, stop, environment)), args)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(terminal.outWriter())
                .setErr(terminal.errWriter())
                .setDefaultValueProvider(option -> fromEnvironment(option, args, environment))
                .setParameterExceptionHandler((e, given) -> badUsage(e, terminal))
                .setExecutionExceptionHandler((e, command, parsed) -> failed(e, terminal));
        Converters.register(line);
        try {
            int status = line.execute(args.toArray(String[]::new));
            terminal.flush();
            return status;
        } catch (OutOfMemoryError e) {
            terminal.note("hasten: Java ran out of memory. Give it more, as in JAVA_OPTS=-Xmx8g.");
            return FAILED;
        } catch (UncheckedIOException e) {
            return failed(e, terminal);
        }
    }

    /** Adds only the command that is named, if one is, so that it starts without the libraries of the others. */
    private static CommandLine withCommands(CommandLine line, List<String> args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command ->
                        args.indexOf(command.getAnnotation(Command.class).name()) == 0)
                .toList();
        if (named.isEmpty()) {
            COMMANDS.forEach(line::addSubcommand);
            return line.addSubcommand(CompletionCommand.class).addSubcommand(CommandLine.HelpCommand.class);
        }
        return line.addSubcommand(named.get(0));
    }

    Terminal terminal() {
        return terminal;
    }

    Map<String, String> environment() {
        return environment;
    }

    Stop stop() {
        return stop;
    }

    /**
     * The value of an option that was not given, from a variable such as HASTEN_KAFKA_CONFIG. Null if there is none.
     */
    private static @Nullable String fromEnvironment(
            CommandLine.Model.ArgSpec argument, List<String> args, Map<String, String> environment) {
        if (!(argument instanceof CommandLine.Model.OptionSpec option)
                || option.usageHelp()
                || option.versionHelp()
                || args.contains(option.longestName())) {
            return null;
        }
        String value = environment.get(
                "HASTEN_" + option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT));
        // Kubernetes sets HASTEN_PORT=tcp://... beside a service named hasten.
        if (value == null || value.isBlank() || value.startsWith("tcp://")) {
            return null;
        }
        return option.typeInfo().isBoolean() ? TRUTH_WORDS.getOrDefault(value, value) : value;
    }

    private static int badUsage(ParameterException e, Terminal terminal) {
        terminal.note("hasten: " + e.getMessage());
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            terminal.note("Did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?");
        }
        terminal.note("See `" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help`.");
        return BAD_INPUT;
    }

    private static int failed(Exception failure, Terminal terminal) {
        boolean isWrapper = failure instanceof CompletionException || failure.getCause() instanceof ClusterException;
        Throwable e = isWrapper ? requireNonNullElse(failure.getCause(), failure) : failure;
        if (e instanceof Terminal.Closed) {
            return FAILED;
        }
        terminal.flushQuietly();
        if (e instanceof BadFileException || e instanceof ModelException) {
            terminal.note(String.valueOf(e.getMessage()));
            return BAD_INPUT;
        }
        if (e instanceof CancellationException) {
            terminal.note("Stopped.");
        } else if (e instanceof ClusterException || e instanceof UncheckedIOException) {
            terminal.note("hasten: " + e.getMessage());
        } else {
            terminal.note("hasten: " + e + ". Set HASTEN_LOG=INFO for the details.");
        }
        LoggerFactory.getLogger(Hasten.class).info("The command failed.", e);
        return FAILED;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "hasten " + requireNonNullElse(Hasten.class.getPackage().getImplementationVersion(), "(not packaged)")
            };
        }
    }
}
