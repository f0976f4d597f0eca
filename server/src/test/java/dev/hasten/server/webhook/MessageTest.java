package dev.hasten.server.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Json;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class MessageTest {
    private static Decision decision(String commands) throws IOException {
        String json = "{'id':'A/1/2','order':'A','time':'2026-03-02T08:00:00Z','phase':'open','flags':{},"
                + "'plan':{'cut':'rush','sew':'regular'},'commands':[" + commands + "]}";
        return Json.read(json.replace('\'', '"').getBytes(UTF_8), Decision.class);
    }

    @Test
    void aRestatementHasAKeyOfItsOwnOnlyIfItsBodyDiffers() throws IOException {
        String rush = "{'activity':'cut','action':'rush'}";
        Decision whole = decision(rush + ",{'activity':'sew','action':'regular'}");

        assertThat(Message.restating(whole).key()).isEqualTo("A/1/2");
        assertThat(Message.restating(decision(rush)).key()).matches("A/1/2/restated-[0-9a-f]{12}");
        assertThat(Message.restating(decision(rush)).decision()).isEqualTo(whole);
    }
}
