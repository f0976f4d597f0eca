package dev.hasten.server.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.hasten.controller.kafka.EventIntake;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import io.javalin.http.Context;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;

/** The routes that take events: from programs with a login, and from senders with a proof of their own. */
public final class EventRoutes {
    private static final int MAX_BODY = 16 << 20;

    /** A sender's signature can only be checked after its body is read. So anyone can make us read one, and senders
     * get a smaller limit and a memory allowance of their own. */
    private static final int MAX_SENDER_BODY = 4 << 20;

    private static final int LEAST_RESERVED = 1 << 16;
    private static final int MOST_REJECTIONS = 1000;
    private static final int MOST_EVENTS = 500_000;

    /** Parsed events take several times their bytes, so this bounds the heap that requests can hold. */
    private final Semaphore bytesInFlight = new Semaphore(2 * MAX_BODY + 2);

    private final Semaphore senderBytesInFlight = new Semaphore(8 * MAX_SENDER_BODY);
    private final EventIntake intake;
    private final Parser parser;
    private final Map<String, Sender> senders;

    /** Reads a request's body. */
    public interface Parser {
        /**
         * Gives the body's events to a sink.
         *
         * @throws IllegalArgumentException if the body cannot be read at all
         */
        void parse(byte[] body, boolean epcis, EventSink sink);
    }

    private record Accepted(
            int accepted,
            int ignored,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Rejection> rejected) {}

    public EventRoutes(EventIntake intake, Parser parser, List<Sender> senders) {
        this.intake = intake;
        this.parser = parser;
        this.senders = senders.stream().collect(Collectors.toMap(Sender::name, sender -> sender));
    }

    /**
     * Takes all of a request's events, or none if one is bad. An EPCIS document is the exception: its sender may be
     * unable to correct it, so its usable events are taken.
     */
    void post(Context request, boolean epcis) throws IOException {
        Guard.require(request, Access.Role.REPORT);
        withBody(request, bytesInFlight, MAX_BODY, body -> {
            Batch batch =
                    parse(parser, unpacked(request, body, MAX_BODY), epcis, event -> Guard.signed(request, event));
            if (!batch.rejections().isEmpty() && (!epcis || batch.events().isEmpty())) {
                throw new Refusal(
                        400,
                        "Some events are bad, so none was taken. Correct them, and send all again.",
                        batch.rejections());
            }
            if (batch.events().isEmpty() && batch.ignored() == 0 && !epcis) {
                throw new Refusal(400, "The request holds no event. Send JSON or CSV as its body.");
            }
            accept(batch, request);
        });
    }

    /** Takes a sender's usable events, and stores the others as rejections. If we refused, it would only retry. */
    void postFromSender(Context request) throws IOException {
        Sender sender = senders.get(request.pathParam("name"));
        Refusal unknown = new Refusal(
                401, "The sender is unknown, or its signature is missing or wrong. Check the address and the secret.");
        if (sender == null) {
            throw unknown;
        }
        withBody(request, senderBytesInFlight, MAX_SENDER_BODY, body -> {
            if (!sender.proof().holds(request, body)) {
                throw unknown;
            }
            byte[] unpacked = unpacked(request, body, MAX_SENDER_BODY);
            accept(parse(sender.parser(), unpacked, false, event -> signedBy(sender, event)), request);
        });
    }

    private static Event signedBy(Sender sender, Event event) {
        if (event.type() == EventType.APPROVED) {
            throw new Refusal(403, "A sender cannot approve. Take that rule out of its mapping.");
        }
        return event.withBy(sender.name());
    }

    /** Reads a body of at most {@code most} bytes, and keeps room reserved for it while {@code action} runs. */
    private static void withBody(Context request, Semaphore room, int most, Consumer<byte[]> action)
            throws IOException {
        long declared = request.req().getContentLengthLong();
        if (declared > most) {
            throw tooLarge(most);
        }
        boolean sizeIsUnknown = declared < 0 || isPacked(request);
        int reserved = sizeIsUnknown ? most : (int) Math.max(LEAST_RESERVED, declared);
        if (!tryReserve(room, reserved)) {
            throw new Refusal(503, "Too many events are on their way to Kafka. Send these again shortly.");
        }
        try {
            action.accept(read(request.bodyInputStream(), most));
        } catch (EOFException e) {
            throw new Refusal(400, "The body is cut short. Send it again.");
        } finally {
            room.release(reserved);
        }
    }

    private static byte[] read(InputStream in, int most) throws IOException {
        byte[] body = in.readNBytes(most + 1);
        if (body.length > most) {
            throw tooLarge(most);
        }
        return body;
    }

    private static Refusal tooLarge(int most) {
        return new Refusal(
                413, "The request is over the limit of " + (most >> 20) + " MiB. Send its events in several.");
    }

    private static boolean isPacked(Context request) {
        return "gzip".equalsIgnoreCase(request.header("Content-Encoding"));
    }

    private static byte[] unpacked(Context request, byte[] body, int most) {
        try {
            return isPacked(request) ? read(new GZIPInputStream(new ByteArrayInputStream(body)), most) : body;
        } catch (IOException e) {
            throw new Refusal(400, "The body is cut short, or is not the gzip that it claims to be. Send it again.");
        }
    }

    private static boolean tryReserve(Semaphore room, int bytes) {
        try {
            return room.tryAcquire(bytes, 1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static Batch parse(Parser parser, byte[] body, boolean epcis, UnaryOperator<Event> signing) {
        Batch batch = new Batch();
        BiConsumer<Event, Origin> accepted = (event, origin) -> {
            batch.accept(signing.apply(event), origin);
            if (batch.events().size() > MOST_EVENTS) {
                throw new Refusal(413, "The request is over the limit of 500,000 events. Send them in several.");
            }
        };
        Consumer<Rejection> rejected = rejection -> {
            batch.reject(rejection);
            if (batch.rejections().size() == MOST_REJECTIONS) {
                throw new Refusal(
                        400, "At least 1,000 events are bad, so none was taken. Correct them.", batch.rejections());
            }
        };
        try {
            parser.parse(body, epcis, EventSink.of(accepted, rejected, batch::ignore));
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, String.valueOf(e.getMessage()));
        }
        return batch;
    }

    private void accept(Batch batch, Context request) {
        store(batch);
        HttpServer.answer(
                request.status(202), new Accepted(batch.events().size(), batch.ignored(), batch.rejections()));
    }

    /** Returns once Kafka has a batch. */
    void store(Batch batch) {
        try {
            intake.store(batch).join();
        } catch (CompletionException e) {
            throw new Refusal(
                    503,
                    "Kafka is away or slow, and may lack some of these events."
                            + " Send them all again; repeats change nothing.");
        }
    }
}
