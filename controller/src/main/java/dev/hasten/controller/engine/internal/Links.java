package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/**
 * The orders that a reference stands for. A reference is another name for an order, such as a container's number.
 *
 * <p>A reference is kept like an order that is never opened. An order that names the reference sends it a {@code
 * linked} event, and an {@code unlinked} event when the order ends. The reference passes each of its own events on to
 * the linked orders, also to those that link later.
 *
 * <p>Containers are used again, so the end of a link closes a journey. Events up to then do not reach orders that link
 * afterwards, and later events do not reach the order that has ended.
 */
public record Links(List<Link> all) {
    static final Links NONE = new Links(List.of());

    /** The most orders that a reference may stand for, and references that an order may have. */
    static final int MOST = 1000;

    /**
     * One order's link.
     *
     * @param key the order's key, after a character that says whether the order is in a pool
     * @param after the end of the previous journey, or {@link Fact#NEVER}
     * @param ended when the link ended, or {@link Fact#FOREVER} while it holds
     */
    record Link(String key, long after, long ended) {
        /** A retraction is stamped later than what it takes back, so it reaches an order that has ended too. */
        boolean takes(Fact fact) {
            return fact.time() > after && (fact.time() <= ended || fact.type() == EventType.RETRACTED);
        }

        Event passOn(Event event) {
            String own = key.substring(1);
            String pooled = " " + own;
            return key.startsWith(POOLED)
                    ? event.passedOn(pooled.substring(Keys.group(pooled).length()), Keys.name(pooled))
                    : event.passedOn(own, null);
        }
    }

    /** Replaces the space that starts a pooled key, since spaces are stripped from an event's fields. */
    private static final String POOLED = "+";

    private static final String SINGLE = "=";
    private static final Pattern SENDER = Pattern.compile("(?s)=.+|\\+\\d{1,5}:.+");

    /** Whether an event is one that an order sends to a reference, to start or end a link. */
    static boolean isLinking(Event event) {
        return event.via() != null
                && (event.type() == EventType.LINKED || event.type() == EventType.UNLINKED)
                && event.references().isEmpty()
                && SENDER.matcher(requireNonNull(event.via())).matches();
    }

    /** The events that an order sends to start and end links, when its references change from one set to another. */
    static List<Event> changes(String key, Set<String> before, Set<String> after, long time) {
        if (before.equals(after)) {
            return List.of();
        }
        String sender = Keys.isPooled(key) ? POOLED + key.substring(1) : SINGLE + key;
        return Stream.concat(before.stream(), after.stream())
                .filter(reference -> before.contains(reference) != after.contains(reference) && !reference.equals(key))
                .sorted()
                .map(reference -> Event.of(
                                Instant.ofEpochMilli(time),
                                reference,
                                after.contains(reference) ? EventType.LINKED : EventType.UNLINKED)
                        .with("via", sender)
                        .build())
                .toList();
    }

    /** A reference cannot open an order or approve its spending, and no event is passed on twice. */
    private static boolean isPassedOn(Event event) {
        return event.via() == null && event.type() != EventType.OPENED && event.type() != EventType.APPROVED;
    }

    /** A copy of a fact's event for each order that it reaches. */
    List<Event> passOn(Fact fact) {
        return all.isEmpty() || !isPassedOn(fact.event())
                ? List.of()
                : all.stream()
                        .filter(link -> link.takes(fact))
                        .map(link -> link.passOn(fact.event()))
                        .toList();
    }

    /** Whether a fact reaches any order. */
    boolean reaches(Fact fact) {
        return isPassedOn(fact.event()) && all.stream().anyMatch(link -> link.takes(fact));
    }

    /** Whether some order still has the reference. */
    boolean isInUse() {
        return all.stream().anyMatch(link -> link.ended == Fact.FOREVER);
    }

    /**
     * The links after an order has started or ended its link. An order that links again, as after a rework, continues
     * its own journey.
     */
    Links with(Event linkEvent) {
        String key = requireNonNull(linkEvent.via());
        long time = linkEvent.time().toEpochMilli();
        Link known =
                all.stream().filter(link -> link.key.equals(key)).findFirst().orElse(null);
        List<Link> next = new ArrayList<>(all);
        next.remove(known);
        if (known != null) {
            next.add(new Link(key, known.after, linkEvent.type() == EventType.LINKED ? Fact.FOREVER : time));
        } else if (linkEvent.type() == EventType.LINKED) {
            next.add(new Link(key, closed(time - 1), Fact.FOREVER));
        }
        return new Links(next);
    }

    /** Only the link of the order that sent an event. */
    Links from(Event linkEvent) {
        return new Links(
                all.stream().filter(link -> link.key.equals(linkEvent.via())).toList());
    }

    /** Drops the links that had ended by a time. The last of them stays, since it marks where the old journeys end. */
    Links since(long time) {
        long last = closed(time);
        return new Links(all.stream().filter(link -> link.ended >= last).toList());
    }

    /** The end of the last journey that was over by a time, or {@link Fact#NEVER}. */
    long closed(long time) {
        return all.stream()
                .mapToLong(Link::ended)
                .filter(ended -> ended <= time)
                .max()
                .orElse(Fact.NEVER);
    }

    void write(Encoder out) throws IOException {
        Stored.writeAll(all, out, link -> {
            out.writeString(link.key);
            out.writeLong(link.after);
            out.writeLong(link.ended);
        });
    }

    static Links read(Decoder in) throws IOException {
        return new Links(Stored.readAll(in, () -> new Link(in.readString(), in.readLong(), in.readLong())));
    }
}
