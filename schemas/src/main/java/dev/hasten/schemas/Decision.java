package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;

/**
 * Published when an order's plan, flags or phase changes.
 *
 * @param commands what changed
 */
public record Decision(@JsonUnwrapped Snapshot snapshot, List<Command> commands) {}
