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
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/**
 * The orders that a name stands for, if it is a reference such as a container's number.
 *
 * <p>A reference is kept like an order that is never opened. An order that names it sends it a link, and ends that when
 * it ends itself. The reference passes each of its events on to the orders, also to those that link later. Containers
 * are used again, so an ended link closes a journey: what happened up to then does not reach orders that link
 * afterwards, and what happens later does not reach that order.
 */
public record Links(List<Link> all) {
    static final Links NONE = new Links(List.of());

    /** The most orders that a reference may stand for, and references that an order may have. */
    static final int MOST = 1000;

    /**
     * One order's link.
     *
     * @param key the order's, after a mark that says whether it is in a pool
     * @param after the end of the journey before, or {@link Fact#NEVER}
     * @param ended {@link Fact#FOREVER} while it holds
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

    /** What an order's key starts with in a link. Events lose the space that starts a pooled key. */
    private static final String POOLED = "+";

    private static final String SINGLE = "=";
    private static final Pattern SENDER = Pattern.compile("(?s)=.+|\\+\\d{1,5}:.+");

    /** Whether an event is an order's word to a reference. */
    static boolean isLinking(Event event) {
        return event.via() != null
                && (event.type() == EventType.LINKED || event.type() == EventType.UNLINKED)
                && event.references().isEmpty()
                && SENDER.matcher(requireNonNull(event.via())).matches();
    }

    /** What an order tells its references when they change from one set to another. */
    static List<Event> changes(String key, Set<String> before, Set<String> after, long time) {
        List<Event> events = new ArrayList<>();
        String sender = Keys.isPooled(key) ? POOLED + key.substring(1) : SINGLE + key;
        for (String reference : before.equals(after)
                ? Set.<String>of()
                : new TreeSet<>(Stream.concat(before.stream(), after.stream()).toList())) {
            if (before.contains(reference) != after.contains(reference) && !reference.equals(key)) {
                EventType type = after.contains(reference) ? EventType.LINKED : EventType.UNLINKED;
                events.add(Event.of(Instant.ofEpochMilli(time), reference, type)
                        .with("via", sender)
                        .build());
            }
        }
        return events;
    }

    /** An order's own opening and approvals are not for a container to give, and nothing is passed on twice. */
    private static boolean isPassedOn(Event event) {
        return event.via() == null && event.type() != EventType.OPENED && event.type() != EventType.APPROVED;
    }

    /** A fact as an event of each order that it reaches. */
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
    boolean hold() {
        return all.stream().anyMatch(link -> link.ended == Fact.FOREVER);
    }

    /** After an order's word. An order that links again, as after a rework, is still on its own journey. */
    Links with(Event word) {
        String key = requireNonNull(word.via());
        long time = word.time().toEpochMilli();
        Link known =
                all.stream().filter(link -> link.key.equals(key)).findFirst().orElse(null);
        List<Link> next = new ArrayList<>(all);
        next.remove(known);
        if (known != null) {
            next.add(new Link(key, known.after, word.type() == EventType.LINKED ? Fact.FOREVER : time));
        } else if (word.type() == EventType.LINKED) {
            next.add(new Link(
                    key,
                    all.stream()
                            .mapToLong(Link::ended)
                            .filter(ended -> ended < time)
                            .max()
                            .orElse(Fact.NEVER),
                    Fact.FOREVER));
        }
        return new Links(next);
    }

    /** Only the link of the order that a word is from. */
    Links from(Event word) {
        return new Links(
                all.stream().filter(link -> link.key.equals(word.via())).toList());
    }

    /** Without the links that had ended by a time, but for the last of them, which closes their journeys. */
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
