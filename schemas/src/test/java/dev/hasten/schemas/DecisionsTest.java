package dev.hasten.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DecisionsTest {
    private static final Instant TIME = Instant.parse("2026-03-06T08:00:00Z");
    private static final Snapshot SNAPSHOT = new Snapshot(
            "PO-17/1772438400/3",
            "PO-17",
            3,
            TIME,
            "review",
            "bicycle",
            "9f2c",
            "07ab",
            "exact",
            Phase.OPEN,
            Map.of("customer", "C-204"),
            TIME,
            TIME,
            null,
            Map.of(),
            Map.of("frame", "expedite"),
            Map.of("frame", 3),
            -7,
            Map.of("saving", 96.2),
            List.of(new Alternative(Map.of("frame", "regular"), 18.9)),
            null,
            List.of(),
            Map.of());
    private static final Decision DECISION = new Decision(SNAPSHOT, List.of(new Command("frame", "expedite")));

    @Test
    void aDecisionHasTheContractsFields() throws IOException {
        assertThat(Json.parse(Json.bytes(DECISION))).isEqualTo(Json.parse("""
                {"id":"PO-17/1772438400/3","order":"PO-17","sequence":3,"time":"2026-03-06T08:00:00Z","cause":"review",
                 "model":"bicycle","policy":"9f2c","planHash":"07ab","method":"exact",
                 "phase":"open","labels":{"customer":"C-204"},
                 "opened":"2026-03-06T08:00:00Z","due":"2026-03-06T08:00:00Z",
                 "commands":[{"activity":"frame","action":"expedite"}],"flags":{},"plan":{"frame":"expedite"},
                 "state":{"frame":3},"periodsLeft":-7,"figures":{"saving":96.2},
                 "alternatives":[{"plan":{"frame":"regular"},"extraCost":18.9}]}""".getBytes(UTF_8)));
    }

    @ParameterizedTest
    @EnumSource
    void decisionsAndStatusComeBackFromEitherFormat(Format format) throws IOException {
        Status status = new Status(SNAPSHOT, Map.of("frame", "regular"), List.of("cut"));
        assertThat(Format.decode(format.encode(DECISION), Decision.class)).isEqualTo(DECISION);
        assertThat(Format.decode(format.encode(status), Status.class)).isEqualTo(status);
    }

    @Test
    void aNewActionFigureOrFieldBreaksNoReader() throws IOException {
        String newer = Json.text(DECISION)
                .replace("expedite", "teleport")
                .replace("saving", "carbon")
                .replaceFirst("\\{", "{\"pool\":\"p\",");
        Decision read =
                Format.decode(Avro.encode(Format.decode(newer.getBytes(UTF_8), Decision.class)), Decision.class);
        assertThat(read.commands()).containsExactly(new Command("frame", "teleport"));
        assertThat(read.snapshot().figures()).containsEntry("carbon", 96.2);
    }

    @ParameterizedTest
    @CsvSource({"199m, 199m", "1.5h, 90m", "1d 12h, 36h", "2w, 14d", "PT15M, 15m", "250ms, 250ms", "0s, 0s"})
    void durationsAreReadAndWritten(String text, String written) {
        assertThat(Durations.format(Durations.parse(text))).isEqualTo(written);
    }
}
