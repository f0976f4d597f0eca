package dev.hasten.schemas;

import java.time.Instant;

/** When an order is forecast to end: by these times with a chance of at least 10%, 50% and 90%. */
public record Eta(Instant p10, Instant p50, Instant p90) {}
