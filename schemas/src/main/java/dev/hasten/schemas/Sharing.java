package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;

/**
 * Where an order stands among those with which it shares capacity.
 *
 * @param waitsFor what it would use in this period if there were more
 * @param wentFirst up to ten of the orders that have those units
 * @param lostPlace whether it had what it now waits for
 * @param unanswered whether its pool did not answer in time, so that it went on with only what it had
 */
public record Sharing(
        String pool,
        List<Use> has,
        List<Use> waitsFor,
        List<String> wentFirst,
        boolean lostPlace,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean unanswered) {}
