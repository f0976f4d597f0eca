package dev.hasten.cli;

/**
 * Makes the incubating Vector API available to the solver. {@code --add-modules} would do it too, but then Java prints
 * a warning at every command. Where this way is closed, the solver uses its plain loops, with the same results.
 */
final class VectorModule {
    private static final boolean LOADED = tryLoading();

    private VectorModule() {}

    /** Loads the module once, unless the system property {@code hasten.vectors} is false. */
    static void load() {
        if (!LOADED) {
            System.getLogger(VectorModule.class.getName())
                    .log(System.Logger.Level.DEBUG, "The Vector API is not used.");
        }
    }

    private static boolean tryLoading() {
        if (!Boolean.parseBoolean(System.getProperty("hasten.vectors", "true"))) {
            return false;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
