package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Numbers the stages that an order can be in, as they are met: its type, and what has finished and what runs. */
final class Stages {
    private final PortfolioModel model;
    private final List<Stage> stages = new ArrayList<>();
    private final Map<Key, Integer> numbers = new HashMap<>();

    private record Key(int type, long finished, long running) {}

    /** A stage, with the stages that each activity's start and finish lead to, once they are known. */
    static final class Stage {
        final int typeNumber;
        final OrderType type;
        final long finished;
        final long running;
        final long waiting;

        /** Twice its unfinished activities, less those that run. Every start and finish lowers this. */
        final int left;

        private final int[] next;

        private Stage(OrderType type, Key key) {
            this.type = type;
            typeNumber = key.type();
            finished = key.finished();
            running = key.running();
            waiting = type.open(finished) & ~running;
            left = 2 * Long.bitCount(type.unfinished(finished)) - Long.bitCount(running);
            next = new int[type.size()];
        }
    }

    Stages(PortfolioModel model) {
        this.model = model;
        IntStream.range(0, model.types().size()).forEach(type -> add(new Key(type, 0, 0)));
    }

    /** A type's first stage has the type's number. */
    Stage get(int number) {
        return stages.get(number);
    }

    int size() {
        return stages.size();
    }

    int of(Job job) {
        return add(new Key(job.typeNumber, job.finished(), job.running()));
    }

    /** A job's stage if nothing of it ran. */
    int unstarted(Job job) {
        return add(new Key(job.typeNumber, job.finished(), 0));
    }

    /**
     * The stage after an activity moves on: one that waits starts, and one that runs finishes. Where work may be
     * interrupted nothing counts as running, so it finishes at once. -1 if the order is done.
     */
    int after(int number, int activity) {
        Stage stage = stages.get(number);
        if (stage.next[activity] == 0) {
            long bit = 1L << activity;
            boolean starts = (stage.running & bit) == 0 && !model.regime().preempt();
            Key key = new Key(
                    stage.typeNumber,
                    starts ? stage.finished : stage.finished | bit,
                    starts ? stage.running | bit : stage.running & ~bit);
            stage.next[activity] = stage.type.unfinished(key.finished()) == 0 ? -1 : add(key);
        }
        return stage.next[activity];
    }

    private int add(Key key) {
        return numbers.computeIfAbsent(key, added -> {
            stages.add(new Stage(model.types().get(key.type()), key));
            return stages.size() - 1;
        });
    }
}
