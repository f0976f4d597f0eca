package dev.hasten.schemas;

import java.util.Map;

/** Another plan, and what taking it for this period would add to the expected cost. */
public record Alternative(Map<String, String> plan, double extraCost) {}
