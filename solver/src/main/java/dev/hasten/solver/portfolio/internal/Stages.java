package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Numbers the stages that an order can be in, as they are met. A <i>stage</i> is a type of order, together with
 * the activities that have finished and those that are running. Each type's first stage has the type's own
 * number.
 */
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

        /** The starts and completions that are still to come. Every move lowers this number. */
        final int left;

        /** By activity: the stage after its next move, or 0 if that has not been worked out yet. */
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
     * The stage after an activity's next move, or -1 if that move ends the order. A waiting activity starts, and a
     * running one finishes. If work may be interrupted, stages do not record what runs, so the move is always the
     * finish.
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
