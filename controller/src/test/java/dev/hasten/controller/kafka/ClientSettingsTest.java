package dev.hasten.controller.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientSettingsTest {
    private static final Map<String, Integer> TUNING =
            Map.of("request.timeout.ms", 4000, "delivery.timeout.ms", 8000, "linger.ms", 2);

    @ParameterizedTest
    @CsvSource({
        "request.timeout.ms,          60000, 60000, 120002",
        "producer.request.timeout.ms, 5000,  5000,  8000",
        "consumer.request.timeout.ms, 60000, 4000,  8000",
        "delivery.timeout.ms,         3002,  1500,  3002",
        "linger.ms,                   5000,  4000,  13000"
    })
    void theUsersTimeoutHoldsAndOursGivesWay(String name, String value, String request, String delivery) {
        Map<String, Object> config = ClientSettings.merge("producer.", TUNING, Map.of(name, value), Map.of());
        assertThat(config.get("request.timeout.ms")).hasToString(request);
        assertThat(config.get("delivery.timeout.ms")).hasToString(delivery);
    }

    @Test
    void whatExactlyOnceNeedsCannotBeOverridden() {
        assertThat(ClientSettings.merge("producer.", TUNING, Map.of("producer.acks", "0"), Map.of("acks", "all")))
                .containsEntry("acks", "all");
    }
}
