package dev.hasten.server.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Standing;
import dev.hasten.server.filter.WrittenFilters;
import dev.hasten.server.index.WorkQuery;
import java.net.URI;
import java.net.URLEncoder;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A Slack channel, a Teams channel or a list of mailboxes that is told about orders.
 *
 * @param mostPerHour the cap on its messages; the digest is not among them
 * @param digest the time of day of its daily digest; null for none
 * @param zone the time zone of the digest, and of the times in messages
 * @param tower the control tower's address, as its readers reach it
 * @param written the audience's filters with their places in the settings file, for warnings
 */
public record Channel(
        String name,
        Courier courier,
        Set<Occasion> occasions,
        Audience audience,
        int mostPerHour,
        @Nullable LocalTime digest,
        ZoneId zone,
        URI tower,
        WrittenFilters written) {
    /** The services limit a link's length. An order with a longer encoded name gets a link to the work list. */
    private static final int LONGEST_NAME = 2000;

    /** What people can be told of: a new proposal, or the standing that an order has come to. */
    public enum Occasion {
        PROPOSAL,
        AT_RISK,
        LATE,
        ON_TRACK;

        static Occasion of(Standing standing) {
            return valueOf(standing.name());
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The orders that a channel hears of. An empty filter passes all. */
    public record Audience(Set<String> models, Map<String, String> labels, Set<String> owners) {
        boolean covers(Snapshot order) {
            return (models.isEmpty() || models.contains(order.model()))
                    && (owners.isEmpty() || owners.contains(requireNonNullElse(order.owner(), Event.NOBODY)))
                    && order.labels().entrySet().containsAll(labels.entrySet());
        }

        /** A query of the work list, narrowed to these orders. */
        WorkQuery narrowing(WorkQuery query) {
            WorkQuery narrowed = query.where(WorkQuery.Filter.MODEL, models).where(WorkQuery.Filter.OWNER, owners);
            for (Map.Entry<String, String> label : labels.entrySet()) {
                narrowed = narrowed.where(WorkQuery.Filter.LABEL, List.of(label.getKey() + "=" + label.getValue()));
            }
            return narrowed;
        }
    }

    /** The address of a view of the tower, such as {@code work}. */
    URI link(String view) {
        return URI.create(tower + "#" + view);
    }

    URI linkTo(String order) {
        String name = URLEncoder.encode(order, UTF_8).replace("*", "%2A");
        return link(name.length() > LONGEST_NAME ? "work" : "order?id=" + name);
    }
}
