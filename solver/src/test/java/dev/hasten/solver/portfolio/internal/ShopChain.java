package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.Job;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The exact long-run cost of a dispatcher, from the balance equations of its Markov chain. It shares no code with the
 * solver. The shop has one type of order, with up to eight exponential activities, and no interruptions.
 *
 * <p>A state is a sorted text with one character for each order: its finished activities in the high byte, and its
 * running ones in the low byte.
 */
final class ShopChain {
    private final PortfolioModel model;
    private final OrderType type;
    private final Dispatcher dispatcher;
    private final List<String> states = new ArrayList<>();
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<Transition> transitions = new ArrayList<>();

    private record Transition(int from, int to, double rate) {}

    private ShopChain(PortfolioModel model, Dispatcher dispatcher) {
        this.model = model;
        this.dispatcher = dispatcher;
        type = model.types().get(0);
    }

    static double cost(PortfolioModel model, Dispatcher dispatcher) {
        ShopChain chain = new ShopChain(model, dispatcher);
        chain.number("");
        for (int state = 0; state < chain.states.size(); state++) {
            chain.addTransitionsFrom(state);
        }
        return chain.balancedCost();
    }

    private int number(String state) {
        return numbers.computeIfAbsent(state, added -> {
            states.add(added);
            return states.size() - 1;
        });
    }

    private void addTransitionsFrom(int from) {
        String state = states.get(from);
        if (!isFull(state)) {
            transitions.add(new Transition(
                    from, dispatched(jobs(state + '\0')), type.terms().arrivalRate()));
        }
        for (int order = 0; order < state.length(); order++) {
            for (int activity : bits(state.charAt(order))) {
                List<Job> jobs = jobs(state);
                jobs.get(order).finish(activity, 0);
                jobs.removeIf(job -> job.open() == 0);
                transitions.add(new Transition(from, dispatched(jobs), 1 / type.mean(activity)));
            }
        }
    }

    private boolean isFull(String state) {
        return state.length() == model.regime().maxOrders();
    }

    private static int[] bits(int set) {
        if ((set & 0xFF) == 0) {
            return new int[0];
        }
        return IntStream.range(0, Byte.SIZE)
                .filter(bit -> (set >> bit & 1) != 0)
                .toArray();
    }

    private List<Job> jobs(String state) {
        List<Job> jobs = new ArrayList<>();
        for (char order : state.toCharArray()) {
            Job job = new Job("", model, 0, 0, Double.NaN);
            for (int activity : bits(order >> Byte.SIZE)) {
                job.finish(activity, 0);
            }
            for (int activity : bits(order)) {
                job.run(activity, true);
            }
            jobs.add(job);
        }
        return jobs;
    }

    private int dispatched(List<Job> jobs) {
        dispatcher.dispatch(model, jobs, 0);
        char[] orders = new char[jobs.size()];
        for (int order = 0; order < orders.length; order++) {
            orders[order] = (char)
                    (jobs.get(order).finished() << Byte.SIZE | jobs.get(order).running());
        }
        Arrays.sort(orders);
        return number(new String(orders));
    }

    /** Damped Gauss-Seidel sweeps, until fifty of them no longer move the cost. */
    private double balancedCost() {
        double[] leaving = new double[states.size()];
        transitions.forEach(move -> leaving[move.from()] += move.rate());
        transitions.sort((one, other) -> Integer.compare(one.to(), other.to()));
        int[] from = transitions.stream().mapToInt(Transition::from).toArray();
        int[] to = transitions.stream().mapToInt(Transition::to).toArray();
        double[] rates = transitions.stream().mapToDouble(Transition::rate).toArray();
        double[] shares = new double[leaving.length];
        Arrays.fill(shares, 1);
        double before;
        double cost = 0;
        do {
            for (int sweep = 0; sweep < 50; sweep++) {
                int move = 0;
                for (int state = 0; state < shares.length; state++) {
                    double inflow = 0;
                    for (; move < to.length && to[move] == state; move++) {
                        inflow += shares[from[move]] * rates[move];
                    }
                    shares[state] = 0.1 * shares[state] + 0.9 * inflow / leaving[state];
                }
            }
            before = cost;
            cost = meanCost(shares);
        } while (Math.abs(cost - before) > 1e-5);
        return cost;
    }

    private double meanCost(double[] shares) {
        OrderType.Terms terms = type.terms();
        double sum = 0;
        for (int state = 0; state < shares.length; state++) {
            double lost = isFull(states.get(state)) ? terms.arrivalRate() * terms.payoff() : 0;
            sum += shares[state] * (states.get(state).length() * terms.holding() + lost);
        }
        return sum / Arrays.stream(shares).sum();
    }
}
