package dev.hasten.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.ingest.table.Spreadsheet;
import dev.hasten.schemas.Batch;
import dev.hasten.solver.PolicyFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a log or a task table was saved, it reads as the clean file does. */
class SavedFilesTest {
    private static final String LOG = """
            id,time,order,type,activity,percent,done,of
            1,2026-03-02T08:00:00Z,Müller-1,progress,frame,45.5,,
            2,2026-03-13T16:30:00Z,Müller-1,progress,paint,,950.5,1200
            """;

    @TempDir
    Path folder;

    private Batch read(byte[] bytes, Dialect dialect) throws IOException {
        Batch batch = new Batch();
        EventFiles.read(
                Files.write(folder.resolve("log"), bytes),
                new ReadOptions(ZoneOffset.UTC, null, Mapping.NONE, dialect, warning -> {}),
                batch);
        return batch;
    }

    private void assertClean(byte[] bytes, Dialect dialect) throws IOException {
        Batch batch = read(bytes, dialect);
        assertThat(batch.rejections()).isEmpty();
        assertThat(batch.events().stream().map(Map.Entry::getKey))
                .hasSize(2)
                .containsExactlyElementsOf(read(LOG.getBytes(UTF_8), Dialect.UNKNOWN).events().stream()
                        .map(Map.Entry::getKey)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "02.03.2026 08:00|13.03.2026 16:30",
                "02/03/2026 08:00|13/03/2026 16:30:00",
                "3/2/26 8:00 AM|3/13/26 4:30 PM",
                "2026/03/02 08:00|2026-03-13 4:30 PM",
                "02-Mar-26 08:00|Fri 13 Mar 2026 16:30",
                "1772438400|1773419400000"
            })
    void timesAreReadAsTheRestOfTheFileHasThem(String first, String second) throws IOException {
        assertClean(
                LOG.replace("2026-03-02T08:00:00Z", first)
                        .replace("2026-03-13T16:30:00Z", second)
                        .getBytes(UTF_8),
                Dialect.UNKNOWN);
    }

    @Test
    void whatIsAmbiguousIsRefusedUntilAnOptionSettlesIt() throws IOException {
        byte[] dates = LOG.replace("2026-03-02T08:00:00Z", "02/03/2026 08:00").getBytes(UTF_8);
        assertThat(read(dates, Dialect.UNKNOWN).rejections())
                .singleElement()
                .asString()
                .contains("log:2", "--date-order");
        assertClean(dates, new Dialect(true, null, Map.of()));

        byte[] numbers = "time;order;type;activity;done;of\n2026-03-02;A;progress;a;950;1.200".getBytes(UTF_8);
        assertThat(read(numbers, Dialect.UNKNOWN).rejections())
                .singleElement()
                .asString()
                .contains("--decimal");
        assertThat(read(numbers, new Dialect(null, true, Map.of()))
                        .events()
                        .get(0)
                        .getKey()
                        .of())
                .isEqualTo(1200);
    }

    @Test
    void aGermanExportWithOtherHeadersReadsAsTheCleanFile() throws IOException {
        String saved = "Bericht;März;2026\r\n\r\n ID"
                + " ;Time;PO_NUMBER;TYPE;Activity;Percent;Done;Of;order\r\n1;02.03.2026 08:00;Müller-1;"
                + " Progress ;frame;45,5 %;;;x\r\n;;;\r\n2;13.03.2026"
                + " 16:30;Müller-1;PROGRESS;paint;;950,5;1.200;y\r\n";
        for (String encoding : List.of("windows-1252", "UTF-16", "UTF-8")) {
            assertClean(saved.getBytes(encoding), new Dialect(null, null, Map.of("order", "po number")));
        }
    }

    @Test
    void unitsTotalsAndTypedKeywordsChangeNothing() throws IOException {
        String typed = LOG.replace("done,of\n", "done,of\n,,,,,%,-,pcs\n")
                .replace("progress,frame", "Progress.,frame")
                .replace("progress,paint", "ｐｒｏｇｒｅｓｓ,paint")
                .replace("1200", "１２００")
                .replace("ü", "u\u0308");
        assertClean(("```csv\n" + typed + "Total,,,,,,950.5,1200\n```").getBytes(UTF_8), Dialect.UNKNOWN);
    }

    @Test
    void jsonTakesOtherNamesAndLocalTimesToo() throws IOException {
        assertClean("""
                {"ID":1,"Time":"03/02/2026 08:00","PO":"Müller-1","Type":"progress",
                 "Activity":"frame","Percent":"45,5%"}
                {"ID":2,"Time":"03/13/2026 16:30","PO":"Müller-1","Type":"progress",
                 "Activity":"paint","done":950.5,"of":1200}
                """.getBytes(UTF_8), new Dialect(null, null, Map.of("order", "PO")));
    }

    @Test
    void aWorkbookWithDateAndPercentCellsReadsAsTheCleanFile() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (org.dhatim.fastexcel.Workbook book = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("Cover").value(0, 0, "Tracking export");
            org.dhatim.fastexcel.Worksheet sheet = book.newWorksheet("Events");
            List<String[]> rows = LOG.lines().map(line -> line.split(",", -1)).toList();
            for (int row = 0; row < rows.size(); row++) {
                for (int column = 0; column < 8; column++) {
                    sheet.value(row + 2, column, rows.get(row)[column]);
                }
            }
            sheet.value(3, 0, 1);
            sheet.value(3, 1, LocalDateTime.of(2026, 3, 2, 8, 0));
            sheet.style(3, 1).format("dd/mm/yyyy hh:mm").set();
            sheet.value(3, 5, 0.455);
            sheet.style(3, 5).format("0.0%").set();
        }
        assertClean(bytes.toByteArray(), Dialect.UNKNOWN);
        assertThatThrownBy(() -> read(Arrays.copyOf(bytes.toByteArray(), 900), Dialect.UNKNOWN))
                .isInstanceOf(BadFileException.class)
                .hasMessageContaining("damaged workbook");
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1252, Größe prüfen",
        "windows-1252, Béton armé coulé",
        "windows-1252, Instalação",
        "windows-1252, Café – 5 €",
        "windows-1252, Søren Åberg",
        "windows-1252, È già più",
        "windows-1252, Fenêtre arrière £ ¥",
        "windows-1252, Señalización y diseño Nº 2",
        "windows-1252, ¿Baño pequeño?",
        "windows-1252, Mise à jour où prévu",
        "windows-1252, Aushub 20 m³",
        "windows-1250, Betonáž stěny",
        "windows-1250, Počet kusů",
        "windows-1250, Izolacja ścian zakończona",
        "windows-1250, Tetőfedés",
        "windows-1254, Kazı işleri",
        "windows-1251, Задача 1",
        "windows-1251, МОНТАЖ ОПОР",
        "windows-1251, Фундамент",
        "GBK, 基础施工",
        "GBK, 任务一",
        "GBK, 主体结构A区",
        "windows-1250, Łódź załadunek",
        "windows-1250, Příprava stavěniště",
        "windows-1256, أعمال الحفر",
        "windows-1253, Εκσκαφή θεμελίων",
        "windows-31j, 基礎工事の準備"
    })
    void aCodePageIsToldFromOneName(String encoding, String name) throws IOException {
        assertThat(read(("time,order,type\n2026-03-02," + name + ",cancelled").getBytes(encoding), Dialect.UNKNOWN)
                        .events()
                        .get(0)
                        .getKey()
                        .order())
                .isEqualTo(name);
    }

    @Test
    void aModelTakesDecimalCommasPercentagesAndCapitals() {
        String clean = "{name: m, kind: expedite, period: 1.5h, efforts: [{name: a, cost:"
                + " 7.5, progress: {1: 1, 2: 3}}], activities: [{id: x, length: 2}]}";
        String saved = "Name: m\nKind: Expedite\nPeriod: 1,5h\nEfforts:\n- Name: a\n  Cost:"
                + " 7,5\n  Progress: {1: 25%, 2: 75%}\nActivities: [{ID: x, Length: 2}]";
        assertThat(PolicyFile.fingerprint(Models.parse(saved, "m.yaml")))
                .isEqualTo(PolicyFile.fingerprint(Models.parse(clean, "m.yaml")));
        assertThatThrownBy(() -> Models.parse(saved.replace("7,5", "7,500"), "m.yaml"))
                .hasMessageContaining("m.yaml:6")
                .hasMessageContaining("thousands");
    }

    @Test
    void textThatLooksLikeAFormulaStaysTextAndComesBack() throws IOException {
        String row = Spreadsheet.row(List.of("2026-03-02", "=SUM(A1)", "cancelled", -1.5, "a;=b"));
        assertThat(row).isEqualTo("2026-03-02,'=SUM(A1),cancelled,-1.5,\"a;=b\"");
        assertThat(read(("time,order,type,x,y\n" + row).getBytes(UTF_8), Dialect.UNKNOWN)
                        .events()
                        .get(0)
                        .getKey()
                        .order())
                .isEqualTo("=SUM(A1)");
    }
}
