package dev.hasten.ingest.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code feeds} of a mapping. Every feed whose condition holds reads a message. */
public final class Feeds {
    public static final Feeds NONE = new Feeds(List.of());

    private final List<Feed> feeds;

    private Feeds(List<Feed> feeds) {
        this.feeds = feeds;
    }

    /** Reads a mapping's list of them. */
    public static Feeds of(Item list) {
        return new Feeds(list.elements().stream().map(Feed::new).toList());
    }

    public boolean isEmpty() {
        return feeds.isEmpty();
    }

    /**
     * Hands over what a message becomes, and says whether any feed was about it.
     *
     * @param isEvent whether the message is already a Hasten event. A feed without a {@code when} leaves those alone.
     */
    public boolean read(ObjectNode message, boolean isEvent, Origin origin, @Nullable ZoneId zone, EventSink sink) {
        MessageEvents found = new MessageEvents(zone);
        boolean taken = false;
        try {
            for (Feed feed : feeds) {
                if (feed.when.isAlways() ? !isEvent : feed.when.holds(message)) {
                    taken = true;
                    feed.read(message, found);
                }
            }
        } catch (MessageEvents.TooMuch e) {
            sink.reject(Rejection.of(Rejection.Code.TOO_LARGE, String.valueOf(e.getMessage()), origin, null));
            return true;
        } catch (BadEventException e) {
            sink.reject(Rejection.of(e.code(), String.valueOf(e.getMessage()), origin, null));
            return true;
        }
        if (taken) {
            found.sendTo(sink, origin);
        }
        return taken;
    }

    /** Why no feed is about a message, as a clause. */
    public String whyNot(JsonNode message) {
        String findings = Condition.findings(feeds.stream().map(feed -> feed.when), message);
        return "no feed of the mapping takes " + (findings.isEmpty() ? "them" : findings);
    }
}
