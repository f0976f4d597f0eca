package dev.hasten.ingest.edi;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which segments belong under which. EDI does not mark where a loop ends, so that takes knowledge of each kind of
 * message.
 *
 * @param ownTags the tags of the loop's own segments; null for an open loop, which takes any segment
 * @param loops the loops inside it, by the tag that begins each
 */
record EdiLoop(@Nullable Set<String> ownTags, Map<String, EdiLoop> loops) {
    private static final EdiLoop FLAT = new EdiLoop(null, Map.of());
    private static final EdiLoop PARTY = of("N2 N3 N4 G61 G62 L11");
    private static final EdiLoop CONTACT = of("CTA COM");
    private static final EdiLoop STAGE = new EdiLoop(Set.of("DTM", "RFF"), Map.of("LOC", of("DTM")));

    private static final EdiLoop STATUS = new EdiLoop(
            null,
            Map.of(
                    "NAD",
                    CONTACT,
                    "TDT",
                    STAGE,
                    "EQD",
                    of("MEA DIM SEL RFF TPL TMD EQA LOC DTM"),
                    "GID",
                    of("HAN SGP DGS FTX MEA EQN DIM PCI GIN")));

    private static final Map<String, EdiLoop> KNOWN = Map.of(
            "214",
                    new EdiLoop(
                            null,
                            Map.of(
                                    "N1",
                                    PARTY,
                                    "LX",
                                    new EdiLoop(null, Map.of("AT7", of("MS1 MS2 K1 M7"), "N1", PARTY)))),
            "315", new EdiLoop(null, Map.of("R4", of("DTM"))),
            "IFTSTA",
                    new EdiLoop(
                            null,
                            Map.of("NAD", CONTACT, "RFF", of("DTM"), "CNI", new EdiLoop(null, Map.of("STS", STATUS)))));

    private static EdiLoop of(String tags) {
        return new EdiLoop(Set.of(tags.split(" ", -1)), Map.of());
    }

    /** The loops of a kind of message; none for one that we do not know. */
    static EdiLoop ofMessage(String type) {
        return KNOWN.getOrDefault(type, FLAT);
    }

    /** Whether a tag begins an open loop here. That ends the loops further in, which would else take the segment. */
    boolean beginsOpenLoop(String tag) {
        EdiLoop loop = loops.get(tag);
        return loop != null && loop.ownTags == null;
    }

    boolean takes(String tag) {
        return ownTags == null || ownTags.contains(tag) || loops.containsKey(tag);
    }
}
