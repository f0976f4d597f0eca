package dev.hasten.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.kafka.EventIntake;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Spelling;
import dev.hasten.server.index.Index;
import dev.hasten.server.tower.Tower;
import io.javalin.http.Context;
import java.io.EOFException;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** What the routes under {@code /v1} do, once the controller has reached Kafka. */
public final class Api {
    private static final int MAX_BODY = 16 << 20;
    private static final int MOST_NAMED = 1000;

    /** Parsed events take several times their bytes, so this bounds the heap that requests can hold. */
    private final Semaphore bytesInFlight = new Semaphore(2 * MAX_BODY + 2);

    private final EventIntake intake;
    private final Index index;
    private final PolicyTopic policies;
    private final Parser parser;
    final Tower tower;
    final Sheet sheet;

    /** Reads a request's body. */
    public interface Parser {
        /**
         * Hands over its events.
         *
         * @throws IllegalArgumentException if it cannot be read at all
         */
        void parse(byte[] body, boolean epcis, EventSink sink);
    }

    /** Writes rows for a spreadsheet. */
    public interface Sheet {
        /** A line of CSV, without its line break. */
        String row(List<? extends @Nullable Object> cells);
    }

    private record Accepted(int accepted, int ignored) {}

    public Api(EventIntake intake, Index index, PolicyTopic policies, Parser parser, Tower tower, Sheet sheet) {
        this.sheet = sheet;
        this.tower = tower;
        this.intake = intake;
        this.index = index;
        this.policies = policies;
        this.parser = parser;
    }

    void post(Context request, boolean epcis) throws IOException {
        Guard.require(request, Access.Role.REPORT);
        boolean packed = "gzip".equalsIgnoreCase(request.header("Content-Encoding"));
        long declared = request.req().getContentLengthLong();
        int reserved = (int) (declared < 0 || packed ? MAX_BODY : Math.max(1 << 16, Math.min(MAX_BODY, declared)));
        if (!tryReserve(reserved)) {
            throw new Refusal(503, "Too many events are on their way to Kafka. Send these again shortly.");
        }
        try {
            byte[] body = declared > MAX_BODY
                    ? null
                    : (packed ? new GZIPInputStream(request.bodyInputStream()) : request.bodyInputStream())
                            .readNBytes(MAX_BODY + 1);
            if (body == null || body.length > MAX_BODY) {
                throw new Refusal(413, "The request is over the limit of 16 MiB. Send its events in several.");
            }
            Batch batch = parse(body, epcis, request);
            store(batch);
            HttpServer.answer(request.status(202), new Accepted(batch.events().size(), batch.ignored()));
        } catch (ZipException | EOFException e) {
            throw new Refusal(400, "The body is cut short, or is not the gzip that it claims to be. Send it again.");
        } finally {
            bytesInFlight.release(reserved);
        }
    }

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

    private boolean tryReserve(int bytes) {
        try {
            return bytesInFlight.tryAcquire(bytes, 1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private Batch parse(byte[] body, boolean epcis, Context request) {
        Batch batch = new Batch();
        try {
            parser.parse(
                    body,
                    epcis,
                    EventSink.of(
                            (event, origin) -> batch.accept(Guard.signed(request, event), origin),
                            rejection -> {
                                batch.reject(rejection);
                                if (batch.rejections().size() == MOST_NAMED) {
                                    throw new Refusal(
                                            400,
                                            "At least 1,000 events are bad, so none was taken. Correct them.",
                                            batch.rejections());
                                }
                            },
                            batch::ignore));
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, String.valueOf(e.getMessage()));
        }
        if (!batch.rejections().isEmpty()) {
            throw new Refusal(
                    400,
                    "Some events are bad, so none was taken. Correct them, and send all again.",
                    batch.rejections());
        }
        if (batch.events().isEmpty() && !epcis) {
            throw new Refusal(400, "The request holds no event. Send JSON or CSV as its body.");
        }
        return batch;
    }

    Object orders(Context request) {
        Parameters query =
                new Parameters(request).allow("phase", "model", "standing", "label", "owner", "limit", "cursor");
        return index.statuses(query.cursor(), query.limit(), query.statusFilter());
    }

    Object results(Context request) {
        return index.resultBook()
                .results(new Parameters(request)
                        .allow("from", "to", "model", "label", "by")
                        .selection());
    }

    Object order(Context request) {
        String order = request.pathParam("id");
        return index.status(order).orElseThrow(() -> unknown(order));
    }

    Object decisions(Context request) {
        Parameters query = new Parameters(request);
        String order = request.pathParam("id");
        Index.Slice page = index.decisions(order, query.cursor(), query.limit());
        if (page.items().isEmpty() && query.cursor() == null) {
            throw unknown(order);
        }
        return page;
    }

    Object models(Context request) {
        Parameters query = new Parameters(request);
        String cursor = query.cursor();
        String from = cursor == null ? "" : new String(Base64.getUrlDecoder().decode(cursor), UTF_8);
        List<PolicyTopic.Activation> rest =
                List.copyOf(new TreeMap<>(policies.active()).tailMap(from).values());
        int limit = query.limit();
        String next = rest.size() > limit
                ? Base64.getUrlEncoder()
                        .withoutPadding()
                        .encodeToString(rest.get(limit).model().getBytes(UTF_8))
                : null;
        return new Index.Slice(
                rest.stream()
                        .limit(limit)
                        .map(active ->
                                Json.tree(new TreeMap<>(Map.of("name", active.model(), "policy", active.policy()))))
                        .toList(),
                next);
    }

    Object rejected(Context request) {
        Parameters query = new Parameters(request);
        return index.rejections(query.cursor(), query.limit());
    }

    static Refusal unknown(String order) {
        return new Refusal(
                404,
                "There is no order " + Spelling.quote(order) + ". It may have expired, or not have been reviewed yet.");
    }
}
