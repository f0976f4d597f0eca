package dev.hasten.controller.stream.internal;

import dev.hasten.controller.metrics.Meters;
import dev.hasten.controller.stream.PolicyShelf;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.controller.stream.Topics;

/** What every task of a controller shares. */
public record Wiring(Topics topics, PolicyShelf shelf, StreamOptions options, Meters meters) {}
