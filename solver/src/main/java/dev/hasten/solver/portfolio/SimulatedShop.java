package dev.hasten.solver.portfolio;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Performance;
import dev.hasten.solver.internal.LongRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A shop sampled from a model, one arrival or completion at a time. Interrupted work resumes where it stopped. */
public final class SimulatedShop {
    /** A shop is unstable once it holds this many orders, and as many again as arrive during the longest waits. */
    private static final int LEAST_PILE = 200;

    /** The longest waits of a stable shop are taken to be at most this many times its usual ones. */
    private static final double LONGEST_WAITS = 40;

    private final PortfolioModel model;
    private final LongRun run;
    private final List<Job> jobs = new ArrayList<>();

    /** For each job, the work left of each activity. */
    private final List<double[]> work = new ArrayList<>();

    /** With more orders than this in the shop, the run is unstable. */
    private final double mostOrders;

    private boolean unstable;

    /** What happened: a job arrived, if {@code activity} is -1, or else finished that activity. */
    public record Change(Job job, int activity) {}

    /** A run that observes the given number of orders. Their arrivals and durations are fixed by the seed. */
    public SimulatedShop(PortfolioModel model, int orders, long seed) {
        this.model = model;
        mostOrders = mostOrdersIfStable();
        run = new LongRun(
                model.types().stream()
                        .mapToDouble(type -> type.terms().arrivalRate())
                        .toArray(),
                orders,
                seed);
    }

    /** Runs to the end under a dispatcher, or until the shop proves to be unstable. */
    public SimulatedShop follow(Dispatcher dispatcher) {
        return follow(dispatcher, job -> {});
    }

    /** Like {@link #follow(Dispatcher)}, and passes each order to {@code ended} as it ends. */
    public SimulatedShop follow(Dispatcher dispatcher, Consumer<Job> ended) {
        for (Change change = step(); change != null && !unstable; change = step()) {
            if (change.job().open == 0) {
                ended.accept(change.job());
            }

            if (jobs.size() > model.regime().maxOrders()) {
                reject(jobs.get(jobs.size() - 1));
            } else {
                dispatcher.dispatch(model, jobs, run.now());
            }
        }
        return this;
    }

    /** The most orders that a stable shop is expected ever to hold. A shop with a limit on orders is always stable. */
    private double mostOrdersIfStable() {
        if (model.regime().maxOrders() != PortfolioModel.UNLIMITED) {
            return Double.POSITIVE_INFINITY;
        }
        double usualWaits = IntStream.range(0, model.resources().size())
                .mapToDouble(this::usualWait)
                .sum();
        return LEAST_PILE + LONGEST_WAITS * usualWaits * model.arrivalRate();
    }

    /**
     * A generous estimate of the wait at a resource: its longest activity, plus the mean wait by the formula of
     * Pollaczek and Khinchine. All of an order's work on the resource counts as one job.
     */
    private double usualWait(int resource) {
        int units = model.units(resource);
        double squares = 0;
        double longest = 0;
        for (OrderType type : model.types()) {
            double mean = 0;
            double variance = 0;
            for (OrderType.Activity activity : type.activities()) {
                if (activity.resource() == resource) {
                    double most = activity.duration() == null
                            ? activity.mean()
                            : activity.duration().max();
                    longest = Math.max(longest, most);
                    mean += activity.mean() / units;
                    variance += activity.mean() * most / units / units;
                }
            }
            squares += type.terms().arrivalRate() * (mean * mean + variance);
        }
        return longest + squares / (2 * (1 - model.load(resource)));
    }

    /** Whether orders piled up, although every resource could have kept up. The run then has no finite cost. */
    public boolean isUnstable() {
        return unstable;
    }

    /** Goes on to the next arrival or completion, and returns it. Returns null at the end of the run. */
    public @Nullable Change step() {
        double span = run.nextArrival() - run.now();
        int endingJob = -1;
        int endingActivity = -1;
        for (int number = 0; number < jobs.size(); number++) {
            for (long running = jobs.get(number).running; running != 0; running &= running - 1) {
                int activity = Long.numberOfTrailingZeros(running);
                if (work.get(number)[activity] < span) {
                    span = work.get(number)[activity];
                    endingJob = number;
                    endingActivity = activity;
                }
            }
        }
        pass(span, endingJob < 0 ? run.nextArrival() : run.now() + span);
        if (endingJob >= 0) {
            return finish(endingJob, endingActivity);
        }
        return run.isLast() ? null : arrive();
    }

    /** Lets time pass: books holding and late costs, and advances the running work. */
    private void pass(double span, double end) {
        double holding = 0;
        for (int number = 0; number < jobs.size(); number++) {
            Job job = jobs.get(number);
            holding += job.type.terms().holding();
            if (end > job.due && job.type.terms().late() > 0) {
                run.book(job.type.terms().late() * (end - Math.max(run.now(), job.due)));
            }
            for (long running = job.running; running != 0; running &= running - 1) {
                work.get(number)[Long.numberOfTrailingZeros(running)] -= span;
            }
        }
        run.passTo(end, holding);
    }

    private Change arrive() {
        int type = run.arrive();
        double due = model.types()
                .get(type)
                .dues()
                .map(dues -> run.now() + dues.quantile(run.luck().uniform(-1, 2)))
                .orElse(Double.NaN);
        Job job = new Job("PO-" + run.arrived(), model, type, run.now(), due);
        double[] own = new double[job.type.size()];
        Arrays.setAll(own, activity -> {
            Distribution duration = job.type.activities().get(activity).duration();
            return duration == null
                    ? job.type.mean(activity) * run.luck().exponential(activity, 0)
                    : duration.quantile(run.luck().uniform(activity, 0));
        });
        jobs.add(job);
        work.add(own);
        unstable |= jobs.size() > mostOrders;
        return new Change(job, -1);
    }

    private Change finish(int number, int activity) {
        Job job = jobs.get(number);
        job.finish(activity, run.now());
        if (job.open == 0) {
            run.finish(run.now() - job.arrived, !Double.isNaN(job.type.terms().due()) && run.now() > job.due);
            jobs.remove(number);
            work.remove(number);
        }
        return new Change(job, activity);
    }

    /** Turns a job away. */
    public void reject(Job job) {
        run.book(job.type.terms().payoff());
        work.remove(jobs.indexOf(job));
        jobs.remove(job);
    }

    /** The jobs in the shop, oldest first. */
    public List<Job> jobs() {
        return Collections.unmodifiableList(jobs);
    }

    public double now() {
        return run.now();
    }

    /**
     * The cost per period in each batch of orders. Runs with the same seed have the same batches, so they can be
     * compared batch by batch.
     */
    public double[] batches() {
        double[] batches = run.batches();
        if (unstable) {
            Arrays.fill(batches, Double.POSITIVE_INFINITY);
        }
        return batches;
    }

    /** The cost per period. If the shop is unstable, that and an order's time in the shop are infinite. */
    public Performance result(String policy) {
        return unstable ? unstableResult(policy) : run.result(policy);
    }

    /** The result of this run under a policy that is known to be unstable. */
    public Performance unstableResult(String policy) {
        Performance seen = run.result(policy);
        return new Performance(
                policy, seen.runs(), Double.POSITIVE_INFINITY, 0, seen.lateShare(), Double.POSITIVE_INFINITY);
    }
}
