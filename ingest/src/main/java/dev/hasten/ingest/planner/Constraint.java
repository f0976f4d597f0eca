package dev.hasten.ingest.planner;

import dev.hasten.ingest.table.Table;
import java.util.Arrays;
import java.util.Optional;

/** The date constraints that planners' tools share, with the names that their files and tables give them. */
enum Constraint {
    START_ON("csmso|starton|muststarton|csmandstart|mandatorystart"),
    START_NO_EARLIER("csmsoa|startonorafter|startnoearlierthan"),
    START_NO_LATER("csmsob|startonorbefore|startnolaterthan"),
    FINISH_ON("csmeo|finishon|mustfinishon|csmandfin|mandatoryfinish"),
    FINISH_NO_EARLIER("csmeoa|finishonorafter|finishnoearlierthan"),
    FINISH_NO_LATER("csmeob|finishonorbefore|finishnolaterthan");

    /** Why a task that is to be as late as possible is held at its stated start. */
    static final String AS_LATE = "they are to start as late as possible";

    private final String names;

    Constraint(String names) {
        this.names = names;
    }

    static Optional<Constraint> named(String name) {
        String plain = Table.plain(name);
        return Arrays.stream(values()).filter(type -> plain.matches(type.names)).findFirst();
    }

    static boolean isAsLateAsPossible(String name) {
        return Table.plain(name).matches("csalap|aslateaspossible");
    }

    /** Whether a name is that of a constraint which goes before links in any tool. */
    static boolean isMandatory(String name) {
        return Table.plain(name).matches("(csmand|mandatory|must).*");
    }

    boolean isOnFinish() {
        return this == FINISH_ON || this == FINISH_NO_EARLIER || this == FINISH_NO_LATER;
    }

    boolean holdsBack() {
        return this != START_NO_LATER && this != FINISH_NO_LATER;
    }

    boolean isLimit() {
        return this != START_NO_EARLIER && this != FINISH_NO_EARLIER;
    }
}
