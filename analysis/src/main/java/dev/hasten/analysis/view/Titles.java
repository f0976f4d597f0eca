package dev.hasten.analysis.view;

import dev.hasten.solver.Model;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Names activities for people. A real schedule has "Columns" on every floor, so a name that several activities share is
 * followed by the id, as in "Columns (A110)".
 */
public final class Titles {
    private Titles() {}

    /** One activity's title. This looks at every activity, so use {@link #all} for many. */
    public static String of(Model model, int activity) {
        String name = model.title(activity);
        return title(model, activity, names(model).stream().filter(name::equals).count());
    }

    /** The title of each activity. */
    static List<String> all(Model model) {
        List<String> names = names(model);
        Map<String, Long> uses = names.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        return IntStream.range(0, names.size())
                .mapToObj(activity -> title(model, activity, uses.getOrDefault(names.get(activity), 0L)))
                .toList();
    }

    private static List<String> names(Model model) {
        return IntStream.range(0, model.network().size()).mapToObj(model::title).toList();
    }

    private static String title(Model model, int activity, long usesOfName) {
        String name = model.title(activity);
        return usesOfName > 1 ? name + " (" + model.network().id(activity) + ")" : name;
    }
}
