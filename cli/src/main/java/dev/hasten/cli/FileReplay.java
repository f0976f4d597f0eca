package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.hindsight.Hindsight;
import dev.hasten.analysis.hindsight.HindsightPage;
import dev.hasten.cli.terminal.OrderPrinter;
import dev.hasten.cli.terminal.Sheets;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.Replay;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.SortedLog;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code replay MODELS EVENTS}: runs logs through the engine, and prints or writes what the options ask for. */
final class FileReplay {
    private final ReplayCommand command;
    private final Terminal terminal;
    private final OutputForm form;
    private final List<Status> expired = new ArrayList<>();

    /** The orders that had events before {@code --until} and were opened after it. */
    private final Set<String> openedLater = new HashSet<>();

    private long decisions;
    private long rejected;
    private @Nullable Instant lastEvent;
    private boolean pastUntil;

    FileReplay(ReplayCommand command) {
        this.command = command;
        terminal = command.terminal();
        form = command.form;
    }

    void run(Path models) {
        List<ModelFile> modelFiles = Models.openAll(models, command.files.read(terminal));
        ReadOptions reading = command.files.read(
                terminal, modelFiles.stream().map(file -> file.model().timing()));
        Optional<Instant> until = command.files.until(command, reading);
        List<Path> inputs = Stream.concat(
                        command.logs.stream(), modelFiles.stream().map(ModelFile::path))
                .toList();
        long events;
        long unreadable;
        try (OutputFile rejectedFile = OutputFile.ifNamed(command.rejectedFile, inputs);
                OutputFile reportFile = OutputFile.ifNamed(command.report, inputs);
                OutputFile forecastsFile = OutputFile.ifNamed(command.forecasts, inputs);
                SortedLog log = SortedLog.read(command.logs, reading, rejection -> reject(rejection, rejectedFile))) {
            events = log.size();
            unreadable = rejected;
            Catalog catalog = Catalog.of(
                    events == 0
                            ? List.of()
                            : modelFiles.stream().map(command::preparedPolicyOf).toList());
            Hindsight hindsight = new Hindsight(catalog, command.engine.shadow);
            if (forecastsFile != null) {
                hindsight.onOutcome(new ForecastsFile(forecastsFile, requireNonNull(command.forecasts))::write);
            }
            OrderPrinter printer =
                    new OrderPrinter(id -> Optional.of(catalog.policy(id).policy()), LogOptions.zone(reading));
            Replay replay = newReplay(catalog, hindsight, printer, rejectedFile);
            feed(replay, log, until, hindsight);
            replay.unopened().stream()
                    .filter(rejection -> !openedLater.contains(rejection.order()))
                    .forEach(rejection -> reject(rejection, rejectedFile));
            if (command.status) {
                printStatuses(replay, printer);
            }
            if (reportFile != null && events > 0) {
                writeReport(hindsight, reportFile);
            }
            Stream.of(forecastsFile, rejectedFile).filter(Objects::nonNull).forEach(OutputFile::commit);
        }
        summarise(events, unreadable);
    }

    private Replay newReplay(
            Catalog catalog, Hindsight hindsight, OrderPrinter printer, @Nullable OutputFile rejectedFile) {
        Consumer<Decision> print = decision -> print(decision, printer);
        Replay replay = new Replay(
                catalog,
                command.engine.settings(Settings.Clock.EVENTS, command.isJudging()),
                command.isJudging() ? print.andThen(hindsight::accept) : print,
                rejection -> reject(rejection, rejectedFile));
        replay.onStatus(hindsight::accept);
        if (command.status) {
            replay.onExpiry(expired::add);
        }
        return replay;
    }

    /** Hands the engine the events up to {@code until}, and moves its clock there. */
    private void feed(Replay replay, SortedLog log, Optional<Instant> until, Hindsight hindsight) {
        if (form.csv) {
            Sheets.header(terminal);
        }
        Instant end = until.orElse(Instant.MAX);
        log.forEach((event, origin) -> {
            if (event.time().isAfter(end)) {
                passOver(event, replay, end);
            } else {
                replay.accept(event, origin);
                lastEvent = event.time();
            }
        });
        until.or(() -> Optional.ofNullable(lastEvent)).ifPresent(time -> {
            replay.advanceTo(time);
            hindsight.finish(time);
        });
    }

    /** An event after the end is unknown to the engine, but shows that its order was opened after all. */
    private void passOver(Event event, Replay replay, Instant end) {
        if (!pastUntil) {
            pastUntil = true;
            replay.advanceTo(end);
        }
        if (event.type() == EventType.OPENED && replay.isWaiting(Keys.of(event))) {
            openedLater.add(event.order());
        }
    }

    private void print(Decision decision, OrderPrinter printer) {
        decisions++;
        if (command.status) {
            return;
        }
        if (form.csv) {
            Sheets.order(terminal, decision.snapshot(), decision.commands());
        } else if (form.json || !command.isJudging()) {
            terminal.print(decision, form.json, () -> printer.line(decision));
        }
    }

    private void printStatuses(Replay replay, OrderPrinter printer) {
        List<Status> statuses = Stream.concat(expired.stream(), replay.statuses().stream())
                .sorted(Comparator.comparing(status -> status.snapshot().order()))
                .toList();
        if (form.csv) {
            statuses.forEach(status -> Sheets.order(terminal, status.snapshot(), List.of()));
        } else if (form.json) {
            statuses.forEach(terminal::json);
        } else {
            printer.printStatuses(terminal, statuses);
        }
    }

    private void reject(Rejection rejection, @Nullable OutputFile rejectedFile) {
        rejected++;
        terminal.note(Words.rejection(rejection));
        if (rejectedFile != null) {
            rejectedFile.writeLine(rejection);
        }
    }

    private void writeReport(Hindsight hindsight, OutputFile file) {
        if (String.valueOf(command.report).toLowerCase(Locale.ROOT).endsWith(".json")) {
            file.writeLine(hindsight.results());
        } else {
            file.write(
                    HindsightPage.html(hindsight, Words.fileNames(command.logs)).getBytes(UTF_8));
        }
        file.commit();
        terminal.note("The report is in " + command.report + ".");
    }

    private void summarise(long events, long unreadable) {
        terminal.flush();
        command.files.check(command.logs, events, rejected);
        if (!form.json || rejected > 0 || events == 0) {
            terminal.note(Words.count(events + unreadable, "line") + " read, " + Words.number((double) rejected)
                    + " of them rejected; " + Words.count(decisions, "decision") + ".");
        }
    }
}
