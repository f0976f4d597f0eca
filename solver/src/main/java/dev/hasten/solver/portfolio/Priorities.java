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
            for (int idle = queues.idle(resource), waiting = queues.length(resource);
                    idle > 0 && waiting > 0;
                    idle--, waiting--) {
                priority = priority == null && waiting > idle ? at(queues) : priority;
                queues.startBest(resource, priority != null && waiting > idle ? priority : (job, activity) -> 0);
            }
        }
        return true;
    }
}
