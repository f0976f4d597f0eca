package dev.hasten.controller.stream;

import dev.hasten.controller.engine.Settings;
import dev.hasten.schemas.Wire;
import java.nio.file.Path;

/**
 * How a live controller runs.
 *
 * @param stateFolder holds its local copy of the orders, which can always be rebuilt from Kafka
 */
public record StreamOptions(Settings settings, Wire wire, Path stateFolder, int threads) {}
