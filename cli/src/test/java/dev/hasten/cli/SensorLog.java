package dev.hasten.cli;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Bicycles with a thousand readings each, among which are late ones, repeats, reworks, efforts and retractions. */
final class SensorLog {
    private static final List<String> ACTIVITIES = List.of("frame", "wheels", "paint");

    private SensorLog() {}

    static Path write(Path file) throws IOException {
        Random random = new Random(1);
        List<Event> log = new ArrayList<>();
        for (int order = 0; order < 12; order++) {
            log.add(Event.of(SimulateCommand.START, "PO-" + order, EventType.OPENED)
                    .with("model", "bicycle")
                    .build());
        }
        for (int step = 1; step <= 1000; step++) {
            for (int order = 0; order < 12; order++) {
                // The first orders have only readings that rise, and the others ever more trouble.
                boolean odd = random.nextInt(400) < order * order / 4;
                log.add(odd ? trouble(random, order, step) : reading(random, order, step, step));
            }
        }
        return Files.write(file, log.stream().map(Json::text).toList());
    }

    private static Event.Builder event(int order, EventType type, int id, int step) {
        return Event.of(SimulateCommand.START.plusSeconds(900L * step), "PO-" + order, type)
                .with("id", "e" + id);
    }

    private static Event reading(Random random, int order, int id, int step) {
        return event(order, EventType.PROGRESS, id, step)
                .with("activity", ACTIVITIES.get(step < 700 ? random.nextInt(2) : 2))
                .with("percent", step < 700 ? step / 6.9 : (step - 700) / 3.1)
                .build();
    }

    private static Event trouble(Random random, int order, int step) {
        String activity = ACTIVITIES.get(random.nextInt(3));
        int earlier = 1 + random.nextInt(step);
        return switch (random.nextInt(7)) {
            case 0 -> reading(random, order, step, earlier);
            case 1 -> reading(random, order, earlier, earlier);
            case 2 -> reading(random, order, earlier, step);
            case 3 ->
                event(order, EventType.REWORKED, step, step)
                        .with("activity", activity)
                        .build();
            case 4 ->
                event(order, EventType.RETRACTED, step, step)
                        .with("retracts", "e" + (earlier + 3))
                        .build();
            case 5 ->
                event(order, EventType.CHANGED, step, earlier)
                        .with("labels", Map.of("step", "" + step))
                        .build();
            default ->
                event(order, EventType.EFFORT, step, step)
                        .with("activity", activity)
                        .with("effort", random.nextBoolean() ? "regular" : "expedite")
                        .build();
        };
    }
}
