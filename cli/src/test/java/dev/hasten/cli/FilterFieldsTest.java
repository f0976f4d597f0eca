package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.ingest.ReadOptions;
import dev.hasten.server.filter.WrittenFilters;
import dev.hasten.server.filter.WrittenFilters.Subject;
import dev.hasten.server.filter.WrittenFilters.Term;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilterFieldsTest {
    private static final Map<String, String> SECRETS = Map.of("KEY", "A".repeat(32), "URL", "http://127.0.0.1/");

    @TempDir
    Path folder;

    @Test
    void aWebhookWithUnknownNamesIsStillReadAndEachValueKeepsItsLine() throws IOException {
        Path file = Files.writeString(folder.resolve("hooks.yaml"), """
                webhooks:
                  - name: erp
                    url: http://127.0.0.1/
                    secretEnv: KEY
                    models: bicycel
                    actions:
                      - expedit
                    labels: {site: north}
                """);

        WrittenFilters filters =
                WebhookFile.read(file, ReadOptions.DEFAULTS, SECRETS).get(0).written();

        assertThat(filters.listener()).isEqualTo("webhook `erp`");
        assertThat(filters.terms())
                .containsExactly(
                        new Term(Subject.MODEL, "models", "bicycel", file + ":5"),
                        new Term(Subject.ACTION, "actions", "expedit", file + ":7"),
                        new Term(Subject.LABEL, "site", "north", file + ":8"));
    }

    @Test
    void aChannelsOwnersKeepTheirLine() throws IOException {
        Path file = Files.writeString(folder.resolve("notify.yaml"), """
                tower: http://127.0.0.1/
                channels:
                  - {name: buyers, service: slack, urlEnv: URL, owners: [ann]}
                """);

        WrittenFilters filters =
                NotifyFile.read(file, ReadOptions.DEFAULTS, SECRETS).get(0).written();

        assertThat(filters.listener()).isEqualTo("channel `buyers`");
        assertThat(filters.terms()).containsExactly(new Term(Subject.OWNER, "owners", "ann", file + ":3"));
    }
}
