package dev.hasten.solver;

import java.io.DataOutput;
import java.io.IOException;

/** What every model has in the same way: its name, its kind and its timing. */
public abstract class NamedModel implements Model {
    private final String name;
    private final String kind;
    private final Timing timing;

    protected NamedModel(String name, String kind, Timing timing) {
        this.name = name;
        this.kind = kind;
        this.timing = timing;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final String kind() {
        return kind;
    }

    @Override
    public final Timing timing() {
        return timing;
    }

    /** Writes the name and the timing, with which every kind starts in a policy file. */
    protected final void writeHead(DataOutput out) throws IOException {
        out.writeUTF(name);
        timing.write(out);
    }
}
