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
    /** Orders have piled up once they are so many times what a busy spell brings, and this many more. */
    private static final double SPELLS = 40;

    private static final int LEAST_PILE = 200;

    private final PortfolioModel model;
    private final LongRun run;
    private final List<Job> jobs = new ArrayList<>();

    /** For each job, the work left of each activity. */
    private final List<double[]> work = new ArrayList<>();

    /** With more orders than this in the shop, the run is unstable. */
    private final double pile;

    private boolean unstable;

    /** What happened: a job arrived, if {@code activity} is -1, or else finished that activity. */
    public record Change(Job job, int activity) {}

    /** A run that observes so many orders, whose luck is fixed by the seed. */
    public SimulatedShop(PortfolioModel model, int orders, long seed) {
        this.model = model;
 pile = pile();
        run = new LongRun(
                model.types().stream()
                        .mapToDouble(type -> type.terms().arrivalRate())
                        .toArray(),
                orders,
                seed);
    }

    /** Runs to the end under a dispatcher, or until that shows itself to be unstable. */
    public SimulatedShop follow(Dispatcher dispatcher) {
        return follow(dispatcher, job -> {});
    }

    /** The same, with word of each order as it ends. */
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

    /**
     * The orders in a shop without a limit that show it to be unstable. A busy spell is the sum over the resources of
     * the longest activity and the mean wait of Pollaczek and Khinchine, with each order's work there taken together.
     */
    private double pile() {
        if (model.regime().maxOrders() != PortfolioModel.UNLIMITED) {
            return Double.POSITIVE_INFINITY;
        }
        double spell = IntStream.range(0, model.resources().size())
                .mapToDouble(this::spell)
                .sum();
        return LEAST_PILE
                + SPELLS
                        * spell
                        * model.types().stream()
                                .mapToDouble(type -> type.terms().arrivalRate())
                                .sum();
    }

    private double spell(int resource) {
        double load = 0;
        double squares = 0;
        double longest = 0;
        for (OrderType type : model.types()) {
            double sum = 0;
            double spread = 0;
            for (OrderType.Activity activity : type.activities()) {
                if (activity.resource() == resource) {
                    double most = activity.duration() == null
                            ? activity.mean()
                            : activity.duration().max();
                    longest = Math.max(longest, most);
                    sum += activity.mean() / model.units(resource);
                    spread += activity.mean() * most / model.units(resource) / model.units(resource);
                }
            }
            load += type.terms().arrivalRate() * sum;
            squares += type.terms().arrivalRate() * (sum * sum + spread);
        }
        return longest + squares / (2 * (1 - load));
    }

    /** Whether orders piled up, although every resource could have kept up. The run then has no finite cost. */
    public boolean isUnstable() {
        return unstable;
    }

    /** Goes on to the next change; null at the end. */
    public @Nullable Change step() {
        double span = run.nextArrival() - run.now();
        int first = -1;
        int ending = -1;
        for (int number = 0; number < jobs.size(); number++) {
            for (long running = jobs.get(number).running; running != 0; running &= running - 1) {
                int activity = Long.numberOfTrailingZeros(running);
                if (work.get(number)[activity] < span) {
                    span = work.get(number)[activity];
                    first = number;
                    ending = activity;
                }
            }
        }
        pass(span, first < 0 ? run.nextArrival() : run.now() + span);
        return first >= 0 ? finish(first, ending) : run.isLast() ? null : arrive();
    }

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
        jobs.add(job); work.add(own);
 unstable |= jobs.size() > pile;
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
     * The cost a period of each batch of orders. Runs with one seed have the same batches, and can be compared in
     * pairs.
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
