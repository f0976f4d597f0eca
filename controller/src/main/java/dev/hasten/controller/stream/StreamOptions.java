package dev.hasten.controller.stream;

import dev.hasten.controller.engine.Settings;
import dev.hasten.schemas.Format;
import java.nio.file.Path;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * How a live controller runs.
 *
 * @param format of decisions and status records
 * @param zone of event times that have none; null to reject them
 * @param stateFolder holds its local copy of the orders, which can always be rebuilt from Kafka
 */
public record StreamOptions(
        Settings settings, Format format, @Nullable ZoneId zone, Path stateFolder, int threads) {}
