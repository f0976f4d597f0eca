package dev.hasten.controller.tracking;

import dev.hasten.schemas.Alternative;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Offer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An order's state at one time, and what its policy makes of it. Plans map activities to actions. */
public interface Observation {
    /**
     * When the order finished, or {@link Fact#NEVER} while it is open. Most other methods are only called for open
     * orders.
     */
    long finished();

    Deadline deadline();

    /** How its figures were found, such as {@code exact}. */
    String method();

    /** Names the order's own plan, if its policy was solved for that. */
    default @Nullable String planHash() {
        return null;
    }

    /** The open activities with their units done. */
    Map<String, Integer> state();

    /** The activities that count as finished only because later ones have been seen. */
    default List<String> assumed() {
        return List.of();
    }

    /** The flag of each activity that needs attention. */
    default Map<String, String> flags() {
        return Map.of();
    }

    /** When time alone will next change a flag or what is open; or {@link Fact#FOREVER}. */
    default long nextAlarm() {
        return Fact.FOREVER;
    }

    /** When time alone will next change the units done; or {@link Fact#FOREVER}. */
    default long nextProgress() {
        return Fact.FOREVER;
    }

    /** The policy's answer for this very state. */
    Map<String, String> bestPlan();

    /** The plan to hold after a review: the best that can be had. */
    default Map<String, String> review(Map<String, String> plan) {
        return bestPlan();
    }

    /** The plan to hold between reviews: as much of the current one as still applies, and the best for what is new. */
    default Map<String, String> carryOn(Map<String, String> plan) {
        return review(plan);
    }

    /** The entries of a plan that someone has yet to act on. By default, those whose activity has not begun. */
    default List<Command> asks(Map<String, String> plan, Facts facts) {
        Map<String, Integer> state = state();
        return plan.entrySet().stream()
                .filter(entry -> state.getOrDefault(entry.getKey(), 0) == 0
                        && facts.reports(entry.getKey()).firstSign() == Fact.NEVER)
                .map(entry -> new Command(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** What the order's efforts and upgrades cost. Null for a kind that has no efforts. */
    default @Nullable Spending spending() {
        return null;
    }

    /** The order's needs for shared capacity. Null unless its model shares some. */
    default @Nullable Claimant claimant() {
        return null;
    }

    /** The starts to book or to move at a review. */
    default List<Command> rebook() {
        return List.of();
    }

    /** Where starts are booked: when each activity is to start, or did. */
    default Map<String, Instant> baseline() {
        return Map.of();
    }

    /** The figures of an open or a finished order, by name. */
    Map<String, Double> figures();

    /** The upgrades of its open activities, under a plan. */
    default List<Offer> offers(Map<String, String> plan) {
        return List.of();
    }

    /** A hash of anything else that this kind's figures depend on, beside the state, the facts and the time. */
    default long otherInputsHash() {
        return 0;
    }

    /** When the order is expected to end. */
    default EndForecast endForecast() {
        return EndForecast.NONE;
    }

    /**
     * The chance that the order ends late if it goes on as usual, or NaN if that is not known. This is often quicker
     * than {@link #figures}.
     */
    default double unaidedLateChance() {
        return figures().getOrDefault("unaidedLateChance", Double.NaN);
    }

    /** The next best plans, and what each would cost beyond this one. */
    default List<Alternative> alternatives(Map<String, String> plan) {
        return List.of();
    }
}
