package dev.hasten.controller.tracking;

import dev.hasten.schemas.EventType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What has been reported of one activity since its newest rework. Times are {@link Fact#NEVER} if nothing was. */
public final class Reports {
    static final Reports NONE = new Reports();

    private @Nullable Fact newest;

    /** The newest rework or skip. A sign that may be older than it must not undo it. */
    private @Nullable Fact setback;

    /** The newest sign that counts. */
    private @Nullable Fact sign;

    private boolean unsure;
    private long reworked = Fact.NEVER;
    private long started = Fact.NEVER;
    private long firstSign = Fact.NEVER;
    private long lastSign = Fact.NEVER;
    private long completed = Fact.NEVER;
    private long skipped = Fact.NEVER;
    private long lastSkip = Fact.NEVER;
    private Instant reworkStamp = Instant.MIN;
    private Share share = Share.NONE;
    private List<Fact> choices = List.of();

    /** Whether all of these reports are older than a fact. */
    boolean precede(Fact fact) {
        return newest == null || Fact.ORDER.compare(newest, fact) < 0;
    }

    /** A copy, with a newer fact. */
    Reports with(Fact fact) {
        Reports more = new Reports();
        more.setback = setback;
        more.sign = sign;
        more.unsure = unsure;
        more.reworked = reworked;
        more.started = started;
        more.firstSign = firstSign;
        more.lastSign = lastSign;
        more.completed = completed;
        more.skipped = skipped;
        more.lastSkip = lastSkip;
        more.reworkStamp = reworkStamp;
        more.share = share;
        more.choices = choices.isEmpty() ? choices : new ArrayList<>(choices);
        more.add(fact);
        return more;
    }

    /** Takes the activity's facts, oldest first. */
    void add(Fact fact) {
        newest = fact;
        long time = fact.time();
        switch (fact.type()) {
            case REWORKED -> {
                unsure = sign != null && fact.mayPrecede(sign);
                setback = fact;
                reworked = time;
                reworkStamp = fact.event().time();
                started = time;
                firstSign = time;
                lastSign = time;
                share = fact.share();
                completed = share.isAll() ? time : Fact.NEVER;
            }
            case STARTED, PROGRESS, COMPLETED -> {
                if (setback != null && fact.mayPrecede(setback)) {
                    unsure |= fact.share().compareTo(share) > 0;
                } else if (time > reworked || fact.event().time().isAfter(reworkStamp)) {
                    addSign(fact);
                }
            }
            case SKIPPED -> {
                skipped = skipped() == Fact.NEVER ? time : skipped();
                lastSkip = time;
                setback = fact;
            }
            case EFFORT, DECLINED -> {
                choices = choices.isEmpty() ? new ArrayList<>() : choices;
                choices.add(fact);
            }
            default -> throw new IllegalArgumentException("An event of type " + fact.type() + " has no activity.");
        }
    }

    private void addSign(Fact fact) {
        long time = fact.time();
        Share reading = fact.share();
        if (fact.type() == EventType.STARTED) {
            started = started == Fact.NEVER ? time : started;
        } else if (reading.isNone()) {
            return;
        }
        sign = fact;
        unsure &= fact.type() == EventType.STARTED;
        firstSign = firstSign == Fact.NEVER ? time : firstSign;
        lastSign = time;
        if (reading.compareTo(share) > 0) {
            share = reading;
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

    /** The earliest reading of 100%. */
    public long completed() {
        return completed;
    }

    /** The earliest skip that no newer sign has undone. */
    public long skipped() {
        return skipped >= lastSign ? skipped : lastSkip >= lastSign ? lastSkip : Fact.NEVER;
    }

    /** Whether a reading was set aside because its time or a rework's is a guess, and no later one has come. */
    public boolean isUnsure() {
        return unsure;
    }

    /** The greatest reading. */
    public Share share() {
        return share;
    }

    /** Its {@code effort} and {@code declined} events, oldest first. A rework voids none of them. */
    public List<Fact> choices() {
        return choices;
    }
}
