package dev.hasten.analysis.view;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.page.Diagram;
import dev.hasten.analysis.page.Page;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Member;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Model;
import dev.hasten.solver.Network;
import dev.hasten.solver.Policy;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** How a policy and its orders are shown to people. A kind overrides what it can show better. */
public class KindView {
    private static final Map<Duration, String> UNITS =
            Map.of(Duration.ofMinutes(1), "minute", Duration.ofHours(1), "hour", Duration.ofDays(1), "day");

    protected final Model model;
    protected final Network network;

    /** Worked out when first needed. */
    private List<String> titles = List.of();

    private final Policy policy;

    /**
     * An order, or a pool, as it stands.
     *
     * @param members a pool's open orders
     */
    public record Case(Status status, Facts facts, List<Member> members) {
        public Snapshot order() {
            return status.snapshot();
        }

        /** Whether an open activity has made progress, or has been reported on. */
        boolean hasBegun(String activity) {
            return order().state().getOrDefault(activity, 0) > 0
                    || facts.reports(activity).firstSign() != Fact.NEVER;
        }
    }

    /**
     * An activity, with what can be reported of it.
     *
     * @param length its units of measured work; 0 if only its start and its end are reported
     */
    public record Part(String id, String title, int length, List<String> efforts) {}

    public KindView(Policy policy) {
        this.policy = policy;
        model = policy.model();
        network = model.network();
    }

    /** What the policy has to say beyond its value. */
    public Findings findings(Findings.Wishes wishes) {
        return new Findings.Plain(policy, policy.inWords());
    }

    /** The model's page. */
    public Page page(Findings findings) {
        return findings.page()
                .heading("Network")
                .diagram(new Diagram(
                        network,
                        activity ->
                                new Diagram.Box(title(activity), usually(activity), "", Diagram.Look.PLAIN, Double.NaN),
                        List.of()));
    }

    /** What an activity's box says on the model's page, where there is no order to show. */
    protected String usually(int activity) {
        double periods = model.meanPeriods(activity);
        return periods == 0 ? "milestone" : "about " + span(model, periods);
    }

    /** So many of a model's periods in words, such as "2.5 working days" or "3 periods of 6h". */
    public static String span(Model model, double periods) {
        String number = Page.number(periods, 1).replaceFirst("\\.0$", "");
        String words = number + " " + unitOf(model) + (number.equals("1") ? "" : "s");
        Duration period = model.timing().period();
        return UNITS.containsKey(period) ? words : words + " of " + Durations.format(period);
    }

    /** The model of the policy that is shown. */
    public final Model model() {
        return model;
    }

    /** What one of the model's periods is called. */
    public final String unit() {
        return unitOf(model);
    }

    /** What one of a model's periods is called, such as "working day". A period of an odd length is just "period". */
    public static String unitOf(Model model) {
        String name = UNITS.get(model.timing().period());
        if (name == null) {
            return "period";
        }
        return model.timing().calendar() == null ? name : "working " + name;
    }

    /** An activity's name for people, which no other activity has. */
    public final String title(int activity) {
        if (titles.isEmpty()) {
            titles = Titles.all(model);
        }
        return titles.get(activity);
    }

    public Part part(int activity) {
        return new Part(network.id(activity), title(activity), 0, List.of());
    }

    /** Whether an activity only lets time pass, as for the lag of an imported link. Nobody works on it. */
    public boolean isWait(int activity) {
        return false;
    }

    /** Whether its activities have efforts to choose from. */
    public boolean hasEfforts() {
        return false;
    }

    /** Whether its orders are observed in states, and have no activities to report on. */
    public boolean hasStates() {
        return false;
    }

    /** The commands in force that someone has yet to act on. */
    public List<Command> asks(Case seen) {
        return requireNonNullElse(seen.status().asks(), List.of());
    }

    /** Adds the pictures of an order that is open or finished. */
    public void show(Case seen, Page page) {
        BitSet ahead = ahead(seen);
        List<Integer> open =
                seen.order().state().keySet().stream().map(network::indexOf).toList();
        page.heading("Progress")
                .diagram(new Diagram(network, activity -> box(seen, activity, ahead.get(activity)), open));
    }

    /** The activities that have not finished. */
    final BitSet ahead(Case seen) {
        BitSet ahead = new BitSet();
        seen.order().state().keySet().forEach(open -> ahead.set(network.indexOf(open)));
        for (int activity : network.order()) {
            if (Arrays.stream(network.predecessors(activity)).anyMatch(ahead::get)) {
                ahead.set(activity);
            }
        }
        return ahead;
    }

    /** The periods that each activity was expected to take when an order opened. */
    protected double[] meanPeriods(Case seen) {
        return IntStream.range(0, network.size())
                .mapToDouble(model::meanPeriods)
                .toArray();
    }

    /** Whether work is taken to begin as soon as it can, and not only once it is reported. */
    protected boolean beginsWhenReady() {
        return false;
    }

    /** An activity's box; it is {@code ahead} unless it has finished. */
    protected Diagram.Box box(Case seen, int activity, boolean ahead) {
        return ahead ? unfinishedBox(seen, activity) : finishedBox(seen, activity);
    }

    private Diagram.Box finishedBox(Case seen, int activity) {
        Part part = part(activity);
        if (seen.status().assumed().contains(part.id)) {
            return new Diagram.Box(part.title, "? assumed finished", "", Diagram.Look.ASSUMED, Double.NaN);
        }
        String state = isLeftOut(seen, activity) ? "– not needed" : "✓ finished";
        return new Diagram.Box(part.title, state, "", Diagram.Look.FINISHED, Double.NaN);
    }

    private Diagram.Box unfinishedBox(Case seen, int activity) {
        Snapshot order = seen.order();
        Part part = part(activity);
        Integer units = order.state().get(part.id);
        String flag = order.flags().get(part.id);
        String action = order.plan().getOrDefault(part.id, "");
        String state = units == null ? "waiting" : progress(seen, activity, units);
        String advice = part.efforts.isEmpty() ? "" : action;
        Diagram.Look look = units == null ? Diagram.Look.PLAIN : Diagram.Look.OPEN;
        if (asks(seen).stream().anyMatch(ask -> ask.activity().equals(part.id) && ask.time() == null)) {
            advice = "▲ " + action;
            look = Diagram.Look.ADVISED;
        }
        if (flag != null) {
            state = "! " + flag + ", " + state;
            look = Diagram.Look.FLAGGED;
        }
        double done = units == null || part.length == 0 ? Double.NaN : (double) units / part.length;
        return new Diagram.Box(part.title, state, advice, look, done);
    }

    /** Whether a finished activity was never worked on. */
    protected boolean isLeftOut(Case seen, int activity) {
        Reports reports = seen.facts().reports(network.id(activity));
        return reports.skipped() != Fact.NEVER && reports.completed() == Fact.NEVER;
    }

    /** An open activity's progress in words. */
    protected String progress(Case seen, int activity, int units) {
        return seen.hasBegun(network.id(activity)) ? "under way" : "ready";
    }
}
