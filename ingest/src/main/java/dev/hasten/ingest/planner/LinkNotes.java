package dev.hasten.ingest.planner;

import dev.hasten.ingest.document.YamlText;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Counts what became of a schedule's links, and notes each that the model does not hold just as it is. */
final class LinkNotes {
    private final Schedule schedule;
    private final LinkGraph graph;
    private int exact;
    private int converted;

    private LinkNotes(Schedule schedule, LinkGraph graph) {
        this.schedule = schedule;
        this.graph = graph;
    }

    /** Adds the notes, and returns the counts of a model for which so many activities were added. */
    static Project.Counts write(Schedule schedule, LinkGraph graph, int added) {
        LinkNotes notes = new LinkNotes(schedule, graph);
        graph.links.forEach(notes::add);
        int leaves = (int)
                schedule.tasks.values().stream().filter(task -> !task.summary).count();
        int links = schedule.links.size() + schedule.unreadLinks;
        return new Project.Counts(
                leaves,
                schedule.tasks.size() - leaves,
                links,
                leaves - (int) schedule.work().count(),
                notes.exact,
                notes.converted,
                links - notes.exact - notes.converted,
                added);
    }

    private void add(Link link) {
        Task to = graph.task(link.to());
        Edge edge = Stream.concat(graph.into(graph.start(to) + 1).stream(), graph.into(graph.start(to)).stream())
                .filter(own -> link.equals(own.link))
                .findFirst()
                .orElseThrow();
        String title = "The link " + schedule.title(link);
        boolean onSummary = graph.task(link.from()).summary || to.summary;
        if (edge.dropped) {
            schedule.notes.add(title + " is left out, since " + to.id + " has gone ahead of it.");
        } else if (link.type().equals("FS") && link.hours() == 0 && !edge.shortened) {
            exact++;
            if (onSummary) {
                schedule.notes.add(title + " has a summary task, so it applies to the tasks inside.");
            }
        } else {
            converted++;
            String sign = edge.days > 0 ? "+" : "";
            String lag = edge.days == 0 ? "" : sign + YamlText.number(edge.days, 4) + "d";
            schedule.notes.add(title + " (" + link.type() + lag + ")" + describe(link, edge.days)
                    + (onSummary ? "; it applies to the tasks inside the summary." : "."));
        }
    }

    private String describe(Link link, double days) {
        StringJoiner how = new StringJoiner("; ", ": ", "").setEmptyValue("");
        String from = schedule.idOf(link.from());
        if (link.hours() != 0 && schedule.elapsed().equals(link.calendar())) {
            how.add("its lag of " + YamlText.number(link.hours() / 24, 4)
                    + " elapsed days is taken as the working days in them as scheduled");
        }
        if (days > 0) {
            how.add("the lag is a wait");
        } else if (days < 0) {
            how.add("the negative lag (a lead) is counted forward from the start of " + from + " or before");
        }
        if (link.isFromStart()) {
            how.add("start-to-" + (link.isToFinish() ? "finish" : "start") + " counts from when " + from
                    + " really starts");
        }
        if (link.isToFinish()) {
            how.add(schedule.idOf(link.to()) + " starts in time to finish then, and its successors wait for both");
        }
        return how.toString();
    }
}
