package dev.hasten.controller.stream;

import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.Topics;

/** What every task of a controller shares. */
public record TaskContext(Topics topics, PolicyCache policyCache, StreamOptions options, Meters meters) {}
