package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;

/**
 * Published when an order's state changes.
 *
 * @param bestPlan the policy's answer for this very state, which the plan follows at the next review
 * @param assumed the activities that count as finished only because later ones have been seen
 */
public record Status(@JsonUnwrapped Snapshot snapshot, Map<String, String> bestPlan, List<String> assumed) {}
