package dev.hasten.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.schemas.Json;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WorkListTest {
    @Test
    void theLabelFilterOffersGroupsAndNotAmounts() {
        WorkList list = new WorkList();
        for (int number = 0; number < 60; number++) {
            String order = "PO-" + number;
            Map<String, String> labels =
                    Map.of("mode", "Road", "plant", "100" + number % 2, "price", number / 2 + ".90");
            list.put(order, Json.tree(Map.of("order", order, "phase", "open", "model", "parcel", "labels", labels)));
        }
        assertThat(list.choices(WorkQuery.Filter.LABEL)).containsExactly("mode=Road", "plant=1000", "plant=1001");
    }
}
