package dev.hasten.controller.tracking;

import dev.hasten.schemas.Use;
import java.util.List;

/**
 * One choice of shared efforts and upgrades that an order could make in this period, which may be none.
 *
 * @param cost the order's expected cost to come with it
 */
public record CapacityChoice(List<Use> uses, double cost) {}
