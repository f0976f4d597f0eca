package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.StartRule;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/** A rule that decides by exact tables of simpler projects than the real one. */
sealed interface TableRule extends StartRule permits PartsRule, LinkedRule {
    PartTables tables();

    /** For each open activity, an estimate of what the project's value gains when that activity finishes. */
    IntToDoubleFunction gains(BitSet finished);
}
