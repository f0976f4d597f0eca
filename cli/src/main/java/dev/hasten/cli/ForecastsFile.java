package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.analysis.hindsight.OrderOutcome;
import dev.hasten.cli.terminal.Sheets;
import dev.hasten.ingest.table.Spreadsheet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row for each order with its forecasts and what happened: CSV, or JSON Lines if the file's name says so. */
final class ForecastsFile {
    private final OutputFile file;
    private final boolean json;

    ForecastsFile(OutputFile file, Path path) {
        this.file = file;
        json = path.toString().toLowerCase(Locale.ROOT).matches(".*\\.(jsonl?|ndjson)");
        if (!json) {
            List<String> header = new ArrayList<>(List.of("order", "model", "opened", "due", "ended", "late"));
            Stream.of("AtOpening", "AtHalf")
                    .forEach(moment -> Stream.of("lateChance", "etaP10", "etaP50", "etaP90")
                            .forEach(field -> header.add(field + moment)));
            writeRow(header);
        }
    }

    void write(OrderOutcome order) {
        if (json) {
            file.writeLine(order);
            return;
        }
        List<@Nullable Object> cells = new ArrayList<>(Arrays.<@Nullable Object>asList(
                order.order(), order.model(), order.opened(), order.due(), order.ended(), order.late()));
        add(order.atOpening(), cells);
        add(order.atHalf(), cells);
        writeRow(cells);
    }

    private static void add(OrderOutcome.@Nullable Forecast forecast, List<@Nullable Object> cells) {
        cells.add(forecast == null ? null : forecast.lateChance());
        Sheets.addEta(forecast == null ? null : forecast.eta(), cells);
    }

    private void writeRow(List<? extends @Nullable Object> cells) {
        file.write((Spreadsheet.row(cells) + "\n").getBytes(UTF_8));
    }
}
