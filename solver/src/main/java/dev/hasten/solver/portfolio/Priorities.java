package dev.hasten.solver.portfolio;

import java.util.List;

/**
 * A dispatcher that gives each idle unit the waiting activity of the highest priority, the oldest order first among
 * equals.
 */
public interface Priorities extends Dispatcher {
    /** The priority of an activity that waits. */
    interface Priority {
        double of(Job job, int activity);
    }

    /** The priorities at one moment. */
    Priority at(Queues queues);

    @Override
    default boolean dispatch(PortfolioModel model, List<Job> jobs, double now) {
        if (model.regime().preempt()) {
            jobs.forEach(Job::stop);
        }
        Queues queues = new Queues(model, jobs, now);
        Priority priority = null;
        for (int resource = 0; resource < model.resources().size(); resource++) {
            int idle = queues.idle(resource);
            int waiting = queues.length(resource);
            // Priorities are only worked out if some activity has to go on waiting.
            Priority order = (job, activity) -> 0;
            if (idle > 0 && waiting > idle) {
                priority = priority == null ? at(queues) : priority;
                order = priority;
            }
            for (int started = 0; started < Math.min(idle, waiting); started++) {
                queues.startBest(resource, order);
            }
        }
        return true;
    }
}
