package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.BadFileException;
import dev.hasten.schemas.Spelling;
import java.util.LinkedHashMap;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the formats of the research libraries: PSPLIB's single-mode files, and Patterson's. */
final class ResearchFormats {
    private final String text;
    private final Schedule schedule;
    private final Matcher numbers;
    private int line = 1;
    private int counted;

    private ResearchFormats(String text, Schedule schedule) {
        this.text = text;
        this.schedule = schedule;
        numbers = Pattern.compile("[^\\s\\x1A]+").matcher(text);
    }

    static void read(String text, Schedule schedule) {
        ResearchFormats reader = new ResearchFormats(text, schedule);
        if (text.contains("PRECEDENCE RELATIONS")) {
            reader.psplib();
        } else {
            reader.patterson();
        }
        for (Link link : schedule.links) {
            if (!schedule.tasks.containsKey(link.to())) {
                throw new BadFileException(
                        requireNonNull(schedule.tasks.get(link.from())).place,
                        "Job " + link.from() + " has the successor " + link.to() + ", which is not a job. Correct it.");
            }
        }
    }

    private void patterson() {
        int jobs = next();
        readResources(next());
        for (int job = 1; job <= jobs; job++) {
            int days = next();
            Task task = add(job);
            readNeeds(task, days);
            readSuccessors(task);
        }
        if (numbers.find()) {
            throw new BadFileException(
                    place(numbers.start()),
                    "More follows the " + jobs + " jobs that the first number announces. Correct the count.");
        }
    }

    private void psplib() {
        seek("(?m)^jobs[^:]*:");
        int jobs = next();
        seek("- renewable\\s*:");
        int renewable = next();
        seek("- nonrenewable\\s*:");
        int others = next();
        seek("RESOURCEAVAILABILITIES:\\s*\\R.*");
        readResources(renewable);
        seek("PROJECT INFORMATION:\\s*\\R.*\\R(\\s*\\d+){3}");
        schedule.due = OptionalInt.of(next());
        schedule.lateCost = OptionalDouble.of(next());
        seek("PRECEDENCE RELATIONS:\\s*\\R.*");
        for (int job = 0; job < jobs; job++) {
            Task task = add(next());
            if (next() != 1) {
                throw new BadFileException(
                        task.place, "Job " + task.id + " has several modes. Use a single-mode file, ending in .sm.");
            }
            readSuccessors(task);
        }
        seek("REQUESTS/DURATIONS:\\s*\\R.*\\R-*");
        for (Task task : schedule.tasks.values()) {
            if (!task.key.equals(String.valueOf(next())) || next() != 1) {
                throw new BadFileException(
                        place(numbers.start()),
                        "The duration of job " + task.id + " should stand here. Correct the file.");
            }
            readNeeds(task, next());
            IntStream.range(0, others).forEach(skipped -> next());
        }
        if (others > 0) {
            schedule.notes.add("Resources that are not renewable are left out.");
        }
    }

    private void readResources(int count) {
        for (int resource = 1; resource <= count; resource++) {
            schedule.resources.put("R" + resource, next());
        }
    }

    private Task add(int job) {
        return schedule.add(new Task(String.valueOf(job), "", "", place(numbers.start())));
    }

    private void readNeeds(Task task, int days) {
        task.hours = 24.0 * days;
        task.needs = new LinkedHashMap<>();
        schedule.resources.keySet().forEach(resource -> task.needs.put(resource, next()));
        task.needs.values().removeIf(units -> units == 0);
    }

    private void readSuccessors(Task task) {
        for (int left = next(); left > 0; left--) {
            schedule.links.add(new Link(task.key, String.valueOf(next())));
        }
    }

    private void seek(String heading) {
        Matcher found = Pattern.compile(heading).matcher(text);
        if (!found.find()) {
            throw new BadFileException(
                    schedule.source,
                    "The part " + Spelling.quote(heading.replaceAll("\\(\\?m\\)\\^|[\\[\\\\:].*", ""))
                            + " is missing, so the file may be cut short. Copy it again.");
        }
        numbers.region(found.end(), text.length());
    }

    private int next() {
        if (!numbers.find()) {
            throw new BadFileException(
                    place(text.length()),
                    "The file ends where a number should follow, so it is cut short. Copy it again.");
        }
        if (!numbers.group().matches("\\d{1,9}")) {
            throw new BadFileException(
                    place(numbers.start()),
                    Spelling.quote(numbers.group()) + " stands where a whole number should. Correct it.");
        }
        return Integer.parseInt(numbers.group());
    }

    /** The file and line of an offset. Lines are counted on from the last call, unless the offset lies before that. */
    private String place(int offset) {
        if (offset < counted) {
            line = 1;
            counted = 0;
        }
        for (; counted < offset; counted++) {
            if (text.charAt(counted) == '\n') {
                line++;
            }
        }
        return schedule.source + ":" + line;
    }
}
