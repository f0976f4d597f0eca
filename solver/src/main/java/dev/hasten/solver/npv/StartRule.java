package dev.hasten.solver.npv;

import java.util.BitSet;

/** Says which activities should be running. */
@FunctionalInterface
public interface StartRule {
    StartRule EARLY = (finished, open, running) -> open;

    /**
     * The activities to work on, which include the running ones. None means to abandon the project.
     *
     * @param open the unfinished activities whose predecessors have all finished
     */
    BitSet work(BitSet finished, BitSet open, BitSet running);
}
