package dev.hasten.controller.tracking;

import dev.hasten.schemas.Command;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;

/**
 * The observer of a kind whose orders compete. Each order's events are kept as for any kind, and only tell when it
 * ends. The commands come from all of a pool's open orders together.
 */
public interface PoolObserver extends Observer {
    /** The activity of a command that is about a whole order. */
    String WHOLE_ORDER = "order";

    /** Turns an order away. The pool then goes on without it, unless work on it is reported. */
    String REJECT = "reject";

    /** An opened order as its pool sees it. */
    Member member(Facts facts, long now);

    /** Decides for a pool. */
    Plan decide(Floor floor);

    /**
     * A pool at one time.
     *
     * @param members its open orders, oldest first
     * @param fresh those of them that are new since the last decision
     * @param standing the commands in force
     * @param obeyed whether those are taken to have been followed
     */
    record Floor(List<Member> members, Set<String> fresh, List<Command> standing, boolean obeyed, long now) {
        /** Looks up the action in force for an order and an activity; the empty text if there is none. */
        public BinaryOperator<String> told() {
            Map<List<?>, String> actions = new HashMap<>();
            standing.forEach(
                    command -> actions.put(Arrays.asList(command.order(), command.activity()), command.action()));
            return (order, activity) -> actions.getOrDefault(List.of(order, activity), "");
        }
    }

    /**
     * What a pool is to do.
     *
     * @param commands all that are to be in force, but for earlier rejections
     * @param flags the work that needs attention. Each new flag publishes a decision that chases the work.
     */
    record Plan(List<Command> commands, String method, Map<String, Double> figures, List<Flag> flags) {
        /** A plan that flags nothing. */
        public Plan(List<Command> commands, String method, Map<String, Double> figures) {
            this(commands, method, figures, List.of());
        }

        /** The flags as they are published, each under {@code ORDER/ACTIVITY}. */
        public Map<String, String> flagsByWork() {
            Map<String, String> byWork = new LinkedHashMap<>();
            flags.forEach(flag -> byWork.put(flag.work(), flag.name()));
            return byWork;
        }
    }

    /** A flag, such as {@link Command#OVERLOADED}, on an activity of one of a pool's orders. */
    record Flag(String order, String activity, String name) {
        /** The flag's key in a message. */
        public String work() {
            return order + "/" + activity;
        }
    }

    @Override
    default Observation observe(Facts facts, List<SentCommand> commands, long now) {
        return new Alone(member(facts, now));
    }

    /** A pool's order by itself, which has no plan of its own. */
    record Alone(Member member) implements Observation {
        @Override
        public long finished() {
            return member.ended();
        }

        @Override
        public long nextAlarm() {
            return member.alarm();
        }

        @Override
        public Deadline deadline() {
            return new Deadline(null, null);
        }

        @Override
        public String method() {
            return "";
        }

        @Override
        public Map<String, Integer> state() {
            return Map.of();
        }

        @Override
        public Map<String, String> bestPlan() {
            return Map.of();
        }

        @Override
        public Map<String, Double> figures() {
            return Map.of();
        }
    }
}
