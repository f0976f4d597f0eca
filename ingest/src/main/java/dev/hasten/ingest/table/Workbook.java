package dev.hasten.ingest.table;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Streams the visible sheets of an xlsx file, with each cell as the text that it would have in CSV. */
public final class Workbook {
    private static final MathContext SHOWN = new MathContext(15);
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
    private static final Pattern DATE = Pattern.compile("(?i)[dy]");

    private Workbook() {}

    /** Whether a file that starts so is a zip archive, as a workbook is. */
    public static boolean isZip(String head) {
        return head.startsWith("PK\3\4");
    }

    static void read(Source source, String name, Runnable nextSheet, Consumer<Table.Line> rows) {
        try (InputStream in = source.open();
                ReadableWorkbook book = new ReadableWorkbook(in, new ReadingOptions(true, true))) {
            List<Sheet> sheets = book.getSheets()
                    .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                    .toList();
            for (Sheet sheet : sheets) {
                nextSheet.run();
                String place = sheets.size() == 1 ? name : name + "[" + sheet.getName() + "]";
                try (Stream<org.dhatim.fastexcel.reader.Row> all = sheet.openStream()) {
                    all.forEach(row -> rows.accept(new Table.Line(
                            place + ":" + row.getRowNum(),
                            row.getRowNum(),
                            row.stream().map(Workbook::text).toList())));
                }
            }
        } catch (BadFileException | UncheckedIOException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            BadFileException bad = new BadFileException(
                    name,
                    "This is a damaged workbook, or another sort of zip archive."
                            + " Unpack it, or save it again as xlsx or CSV.");
            bad.initCause(e);
            throw bad;
        }
    }

    private static String text(@Nullable Cell cell) {
        if (cell == null || cell.getValue() == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getText();
        }
        int id = requireNonNullElse(cell.getDataFormatId(), 0);
        String format = LITERALS.matcher(requireNonNullElse(cell.getDataFormatString(), ""))
                .replaceAll("");
        if (isBuiltInDate(id) || DATE.matcher(format).find()) {
            return cell.asDate().toString();
        }
        return shownAs(number, id, format);
    }

    /** The numbers of the built-in formats are those of ECMA-376, part 1, 18.8.30. */
    private static boolean isBuiltInDate(int id) {
        return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31);
    }

    /** A number with the zeros that its format adds, since 1.10 and 007 may be ids. */
    private static String shownAs(BigDecimal number, int id, String format) {
        boolean percent = id == 9 || id == 10 || format.contains("%");
        BigDecimal shown = number.movePointRight(percent ? 2 : 0).round(SHOWN).stripTrailingZeros();
        if (format.matches("0\\.0+") && shown.scale() < format.length() - 2) {
            return shown.setScale(format.length() - 2, RoundingMode.UNNECESSARY).toPlainString();
        }
        String digits = Math.abs(shown.scale()) > 30 ? shown.toString() : shown.toPlainString();
        int leadingZeros = format.matches("0+") ? Math.max(0, format.length() - digits.length()) : 0;
        return "0".repeat(leadingZeros) + digits + (percent ? "%" : "");
    }
}
