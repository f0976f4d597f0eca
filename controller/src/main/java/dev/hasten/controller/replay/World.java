package dev.hasten.controller.replay;

import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Performance;
import java.time.Instant;
import java.util.List;

/** Simulated orders that send events and obey decisions, a step at a time. */
public interface World {
    /** Lets time pass to the next step, and returns the events of that stretch, oldest first. */
    List<Event> advance();

    /** The time that the controller's clock must reach before the next step. */
    Instant reviewTime();

    /** Takes a decision's commands. */
    void obey(Decision decision);

    /** Whether every order has been opened and has finished. */
    boolean ended();

    /** How the finished orders did. */
    Performance result();

    /** How many orders open, and when. Order n has the luck of run n in {@link dev.hasten.solver.Policy#compare}. */
    record Scenario(int orders, int ordersPerPeriod, long seed, Instant start, String prefix) {
        /** A scenario whose orders are named PO-1, PO-2 and so on. */
        public Scenario(int orders, int ordersPerPeriod, long seed, Instant start) {
            this(orders, ordersPerPeriod, seed, start, "PO-");
        }

        /** The name of an order, counted from 0. */
        public String name(int number) {
            return prefix + (number + 1);
        }
    }
}
