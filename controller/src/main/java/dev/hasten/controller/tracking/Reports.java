package dev.hasten.controller.tracking;

import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.EventType;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** What has been reported of one activity since its newest rework. Times are {@link Fact#NEVER} if nothing was. */
public final class Reports {
    static final Reports NONE = new Reports();

    private FactSortKey newest = FactSortKey.START;
    private long reworked = Fact.NEVER;
    private long reworkStamp = Fact.NEVER;
    private long started = Fact.NEVER;
    private long firstSign = Fact.NEVER;
    private long lastSign = Fact.NEVER;
    private long lastReading = Fact.NEVER;
    private long risen = Fact.NEVER;
    private long completed = Fact.NEVER;
    private long skipped = Fact.NEVER;
    private long lastSkip = Fact.NEVER;

    /** The {@link Fact#queue} of the newest rework or skip, and that of the newest sign. */
    private long setbackQueue = Fact.NEVER;

    private long signQueue = Fact.NEVER;
    private boolean unsure;
    private int readings;
    private Share share = Share.NONE;
    private List<Choice> choices = List.of();
    private List<Approval> approvals = List.of();
    private @Nullable OutsideEstimate estimate;

    /** An effort that was applied from a time on, or {@code declined}. */
    public record Choice(String effort, long time, boolean declined) {}

    /** A go-ahead for an effort or an upgrade; {@code proposal} is the id that it names, if it names one. */
    public record Approval(
            String effort, long time, @Nullable String proposal) {
        /** The approval in an {@code approved} event. */
        public static Approval of(Fact fact) {
            return new Approval(
                    requireNonNull(fact.event().effort()),
                    fact.time(),
                    fact.event().proposal());
        }
    }

    /** Whether all the reports so far are older than a fact. */
    boolean precede(Fact fact) {
        return newest.precedes(fact);
    }

    Reports copy() {
        Reports copy = new Reports();
        copy.newest = newest;
        copy.reworked = reworked;
        copy.reworkStamp = reworkStamp;
        copy.started = started;
        copy.firstSign = firstSign;
        copy.lastSign = lastSign;
        copy.completed = completed;
        copy.skipped = skipped;
        copy.lastSkip = lastSkip;
        copy.setbackQueue = setbackQueue;
        copy.signQueue = signQueue;
        copy.unsure = unsure;
        copy.readings = readings;
        copy.share = share;
        copy.choices = choices;
        copy.approvals = approvals;
        copy.lastReading = lastReading;
        copy.risen = risen;
        copy.estimate = estimate;
        return copy;
    }

    /** Adds one of the activity's facts. They must be added oldest first. */
    void add(Fact fact) {
        newest = FactSortKey.of(fact);
        readings += fact.isReading() ? 1 : 0;
        long time = fact.time();
        switch (fact.type()) {
            case REWORKED -> addRework(fact);
            case STARTED, PROGRESS, COMPLETED -> {
                if (fact.mayPrecede(Math.max(reworked, lastSkip), setbackQueue)) {
                    unsure |= fact.share().compareTo(share) > 0;
                } else if (time > reworked || newest.stamp() > reworkStamp) {
                    addSign(fact);
                }
            }
            case ESTIMATED -> estimate = OutsideEstimate.of(fact, estimate);
            case SKIPPED -> {
                skipped = skipped() == Fact.NEVER ? time : skipped();
                lastSkip = time;
                setbackQueue = fact.queue();
            }
            case EFFORT, DECLINED ->
                addChoice(new Choice(requireNonNull(fact.event().effort()), time, fact.type() == EventType.DECLINED));
            case APPROVED ->
                approvals = Stream.concat(approvals.stream(), Stream.of(Approval.of(fact)))
                        .toList();
            default -> throw new IllegalArgumentException("An event of type " + fact.type() + " has no activity.");
        }
    }

    private void addRework(Fact fact) {
        unsure = fact.mayPrecede(lastSign, signQueue);
        setbackQueue = fact.queue();
        signQueue = fact.queue();
        reworked = fact.time();
        reworkStamp = newest.stamp();
        started = reworked;
        firstSign = reworked;
        lastSign = reworked;
        lastReading = reworked;
        risen = reworked;
        estimate = null;
        share = fact.share();
        completed = share.isAll() ? reworked : Fact.NEVER;
    }

    /** A machine may report its effort with every reading, so a choice that changes nothing is not kept. */
    private void addChoice(Choice choice) {
        boolean repeat = false;
        for (Choice older : choices) {
            if (older.declined == choice.declined) {
                // A decline holds for good, and an effort until the next.
                repeat = older.effort.equals(choice.effort) || (repeat && choice.declined);
            }
        }
        if (!repeat) {
            choices = Stream.concat(choices.stream(), Stream.of(choice)).toList();
        }
    }

    private void addSign(Fact fact) {
        long time = fact.time();
        Share reading = fact.share();
        lastReading = fact.isReading() ? time : lastReading;
        if (fact.type() == EventType.STARTED) {
            started = started == Fact.NEVER ? time : started;
        } else if (reading.isNone()) {
            return;
        }
        signQueue = fact.queue();
        unsure &= fact.type() == EventType.STARTED;
        firstSign = firstSign == Fact.NEVER ? time : firstSign;
        lastSign = time;
        if (reading.compareTo(share) > 0) {
            share = reading;
            risen = time;
            completed = reading.isAll() ? time : Fact.NEVER;
        }
    }

    /** The newest rework. */
    public long reworked() {
        return reworked;
    }

    /** The earliest start. */
    public long started() {
        return started;
    }

    /** The earliest sign: a start, or a reading above zero. */
    public long firstSign() {
        return firstSign;
    }

    /** The newest sign. */
    public long lastSign() {
        return lastSign;
    }

    /** The newest reading, even of zero. */
    public long lastReading() {
        return lastReading;
    }

    /** When the readings last rose, which is the earliest reading of the greatest share. */
    public long risen() {
        return risen;
    }

    public @Nullable OutsideEstimate estimate() {
        return estimate;
    }

    /** The earliest reading of 100%. */
    public long completed() {
        return completed;
    }

    /** The earliest skip that no newer sign has undone. */
    public long skipped() {
        if (skipped >= lastSign) {
            return skipped;
        }
        return lastSkip >= lastSign ? lastSkip : Fact.NEVER;
    }

    /** Whether a reading was set aside because its time or a rework's is a guess, and no later one has come. */
    public boolean isUnsure() {
        return unsure;
    }

    /** The greatest reading. */
    public Share share() {
        return share;
    }

    /** How many readings it has, those before a rework too. */
    public int readings() {
        return readings;
    }

    /** The activity's changes of effort and its declines, oldest first. A rework cancels none of them. */
    public List<Choice> choices() {
        return choices;
    }

    /** The activity's approvals, oldest first. */
    public List<Approval> approvals() {
        return approvals;
    }

    void write(Encoder out) throws IOException {
        newest.write(out);
        for (long time : new long[] {
            reworked,
            reworkStamp,
            started,
            firstSign,
            lastSign,
            completed,
            skipped,
            lastSkip,
            setbackQueue,
            signQueue,
            lastReading,
            risen
        }) {
            Stored.writeTime(time, out);
        }
        OutsideEstimate.write(estimate, out);
        out.writeBoolean(unsure);
        out.writeInt(readings);
        out.writeDouble(share.done());
        out.writeDouble(share.of());
        Stored.writeAll(choices, out, choice -> {
            out.writeString(choice.effort);
            out.writeLong(choice.time);
            out.writeBoolean(choice.declined);
        });
        Stored.writeAll(approvals, out, approval -> {
            out.writeString(approval.effort);
            out.writeLong(approval.time);
            Stored.writeOptional(approval.proposal, out);
        });
    }

    static Reports read(Decoder in) throws IOException {
        Reports read = new Reports();
        read.newest = FactSortKey.read(in);
        read.reworked = Stored.readTime(in);
        read.reworkStamp = Stored.readTime(in);
        read.started = Stored.readTime(in);
        read.firstSign = Stored.readTime(in);
        read.lastSign = Stored.readTime(in);
        read.completed = Stored.readTime(in);
        read.skipped = Stored.readTime(in);
        read.lastSkip = Stored.readTime(in);
        read.setbackQueue = Stored.readTime(in);
        read.signQueue = Stored.readTime(in);
        read.lastReading = Stored.readTime(in);
        read.risen = Stored.readTime(in);
        read.estimate = OutsideEstimate.read(in);
        read.unsure = in.readBoolean();
        read.readings = in.readInt();
        read.share = new Share(in.readDouble(), in.readDouble());
        read.choices = Stored.readAll(in, () -> new Choice(in.readString(), in.readLong(), in.readBoolean()));
        read.approvals =
                Stored.readAll(in, () -> new Approval(in.readString(), in.readLong(), Stored.readOptional(in)));
        return read;
    }
}
