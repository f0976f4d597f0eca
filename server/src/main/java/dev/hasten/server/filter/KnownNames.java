package dev.hasten.server.filter;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The models and orders that a controller has at the moment, to which filters are compared. */
interface KnownNames {
    /** The names of the published models. */
    Set<String> models();

    /** The actions that a published model's commands can have. Empty if they cannot be listed. */
    Optional<Set<String>> actions(String model);

    /** The status records of some orders, from which to suggest a spelling. */
    List<JsonNode> someOrders();

    /** Whether any order's status record has a value in the field at a path. */
    boolean anyOrderHas(List<String> path, String value);
}
