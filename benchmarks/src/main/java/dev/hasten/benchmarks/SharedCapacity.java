package dev.hasten.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.Replay;
import dev.hasten.controller.replay.World;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.capacity.PoolComparison;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.internal.WorkerThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Orders that share a crew and a van: what the policy costs beside the rules and the bound, and what a review takes.
 */
final class SharedCapacity {
    private static final Instant START = Instant.parse("2026-03-02T07:00:00Z");
    private static final Origin ORIGIN = new Origin("benchmark", new byte[0]);
    private static final Path CROWD = Path.of("cli", "src", "test", "resources", "reference", "crowd");

    private SharedCapacity() {}

    /** The joinery's two models, with a crew for every so many orders, and a van for every three crews. */
    private static Catalog joinery(int orders, int ordersPerCrew) {
        int crews = orders / ordersPerCrew;
        String units = "crew: " + crews + ", van: " + Math.max(1, crews / 3);
        return Catalog.of(Stream.of("doors", "kitchens")
                .map(name -> text(Path.of("examples", "joinery", "models", name + ".yaml"))
                        .replace("crew: 1, van: 1", units))
                .map(text -> Kinds.name(Models.parse(text, "model.yaml").solve(SolveOptions.defaults())))
                .toList());
    }

    private static String text(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Orders of all values, each with up to four days less or two more than its model's usual time. */
    private static List<Event> book(int orders, long seed) {
        Random random = new Random(seed);
        List<Event> openings = new ArrayList<>();
        for (int order = 0; order < orders; order++) {
            boolean door = random.nextInt(3) > 0;
            Instant due = START.plus(Duration.ofDays((door ? 5L : 10L) + random.nextInt(7)));
            long value = Math.round((door ? 6000 : 20_000) * Math.exp(0.7 * random.nextGaussian()));
            openings.add(Event.of(START, "PO-" + order, EventType.OPENED)
                    .with("model", door ? "doors" : "kitchens")
                    .with("pool", "workshop")
                    .with("due", due)
                    .with("labels", Map.of("value", value))
                    .build());
        }
        return openings;
    }

    private static Replay replayed(Catalog catalog, Settings settings, List<Event> openings) {
        Replay replay = new Replay(catalog, settings, decision -> {}, SharedCapacity::fail);
        openings.forEach(event -> replay.accept(event, ORIGIN));
        replay.advanceTo(openings.get(0).time());
        return replay;
    }

    private static PoolComparison simulated(Catalog catalog, List<Event> openings, int runs) {
        return replayed(catalog, Settings.HISTORY.inShadow(), openings)
                .simulateOpenOrders(orders -> runs, 2026, Progress.NONE)
                .orElseThrow();
    }

    /** Hasten's policy takes most of a row's time, on one thread. So the rows are worked out side by side. */
    static void gaps(Terminal terminal) {
        List<Supplier<List<String>>> rows = new ArrayList<>();
        IntStream.rangeClosed(1, 4).forEach(book -> rows.add(() -> overOptimum(book)));
        for (int orders : new int[] {100, 1000}) {
            IntStream.of(5, 10, 25).forEach(ordersPerCrew -> rows.add(() -> overBound(orders, ordersPerCrew)));
        }
        Tables.print(
                terminal,
                List.of("Pool", ">Hasten", ">greatest-gain", ">earliest-due"),
                WorkerThreads.map(rows, "Simulating", SolveOptions.defaults(), Supplier::get).stream());
    }

    private static List<String> overOptimum(int book) {
        Catalog catalog = Catalog.of(List.of(
                Kinds.name(Models.read(CROWD.resolve("book-" + book + ".yaml")).solve(SolveOptions.defaults()))));
        List<Event> openings = text(CROWD.resolve("book-" + book + ".jsonl"))
                .lines()
                .map(line -> Events.parse(parsed(line), null))
                .toList();
        double optimum = parsed(text(CROWD.resolve("values.json")))
                .at("/book-" + book + "/optimum")
                .asDouble();
        return row("book " + book + ", over its optimum", simulated(catalog, openings, 20_000), optimum);
    }

    private static List<String> overBound(int orders, int ordersPerCrew) {
        PoolComparison comparison =
                simulated(joinery(orders, ordersPerCrew), book(orders, orders + ordersPerCrew), 15_000 / orders);
        return row(orders + " orders, " + ordersPerCrew + " to a crew, over the bound", comparison, comparison.bound());
    }

    private static JsonNode parsed(String json) {
        try {
            return Json.parse(json.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> row(String name, PoolComparison comparison, double least) {
        return Stream.concat(
                        Stream.of(name),
                        comparison.results().stream()
                                .map(result -> String.format(
                                        Locale.ROOT,
                                        "%+.1f%% ± %.1f",
                                        100 * (result.mean() / least - 1),
                                        100 * result.standardError() / least)))
                .toList();
    }

    /** Orders open every day and obey. Their forecasts at the opening are set beside what happened to them. */
    static void forecasts(Terminal terminal) {
        List<Supplier<List<String>>> rows =
                List.of(() -> steady(1, 1, 300), () -> steady(3, 1, 450), () -> steady(10, 5, 800));
        Tables.print(
                terminal,
                List.of(
                        ">New orders a day",
                        ">Crews",
                        ">Late, forecast",
                        ">if alone",
                        ">real",
                        ">Cost, forecast",
                        ">if alone",
                        ">real"),
                WorkerThreads.map(rows, "Simulating", SolveOptions.defaults(), Supplier::get).stream());
    }

    private static List<String> steady(int ordersPerPeriod, int crews, int orders) {
        String text = text(Path.of("examples", "joinery", "models", "doors.yaml"))
                .replace("due: 9", "due: 7")
                .replace("crew: 1,", "crew: " + crews + ",");
        ExpeditePolicy policy =
                (ExpeditePolicy) Models.parse(text, "doors.yaml").solve(SolveOptions.defaults());
        World world = Kinds.world(policy, new World.Scenario(orders, ordersPerPeriod, 2026, START));
        Mean late = new Mean();
        Mean cost = new Mean();
        Replay replay = new Replay(
                Catalog.of(List.of(Kinds.name(policy))),
                Settings.HISTORY,
                decision -> {
                    world.obey(decision);
                    if (decision.snapshot().sequence() == 1) {
                        late.add(requireNonNull(decision.snapshot().figures().get("lateChance")));
                        cost.add(requireNonNull(decision.snapshot().figures().get("expectedCost")));
                    }
                },
                SharedCapacity::fail);
        while (!world.ended()) {
            world.advance().forEach(event -> replay.accept(event, ORIGIN));
            replay.advanceTo(world.reviewTime());
        }
        ExpeditePolicy.Forecast alone = policy.forecast(new int[2], 7);
        return DoubleStream.of(
                        ordersPerPeriod,
                        crews,
                        late.value(),
                        alone.lateChance(),
                        world.result().lateShare(),
                        cost.value(),
                        alone.expectedCost(),
                        world.result().mean())
                .mapToObj(Benchmarks::figure)
                .toList();
    }

    private static void fail(Rejection rejection) {
        throw new IllegalStateException(rejection.reason());
    }

    /** A review takes in all orders' requests, the allocation, and every order's decision with its figures. */
    static void speed(Terminal terminal) {
        List<List<String>> rows = new ArrayList<>();
        for (int orders : new int[] {3000, 100, 1000, 10_000}) {
            Replay replay = replayed(joinery(orders, 6), Settings.HISTORY, book(orders, 1));
            double review = IntStream.of(1, 2, 3)
                    .mapToDouble(day -> Benchmarks.once(() -> replay.advanceTo(START.plus(Duration.ofDays(day)))))
                    .sorted()
                    .toArray()[1];
            double reading = microseconds(
                    replay,
                    orders,
                    20_000,
                    0,
                    event -> event.with("type", "progress").with("percent", 10));
            double decline = microseconds(
                    replay,
                    orders,
                    30,
                    1,
                    event -> event.with("type", "declined").with("effort", "overtime"));
            rows.add(List.of(
                    String.valueOf(orders),
                    Benchmarks.figure(review),
                    Benchmarks.figure(reading),
                    Benchmarks.figure(decline)));
        }
        // The first row only warms up.
        Tables.print(
                terminal,
                List.of(">Orders", ">Review of all, s", ">A reading, µs", ">An event that asks the pool, µs"),
                rows.stream().skip(1));
    }

    /** The mean time of events that come a millisecond apart, so many hours into the fourth day. */
    private static double microseconds(
            Replay replay, int orders, int count, int hour, UnaryOperator<Event.Builder> kind) {
        Instant from = START.plus(Duration.ofDays(3).plusHours(hour));
        List<Event> events = IntStream.range(0, count)
                .mapToObj(i -> kind.apply(Event.of(from.plusMillis(i + 1L), "PO-" + i * 7 % orders, EventType.STARTED)
                                .with("activity", "make"))
                        .build())
                .toList();
        return 1e6
                / count
                * Benchmarks.once(() -> {
                    events.forEach(event -> replay.accept(event, ORIGIN));
                    replay.advanceTo(from.plusMillis(count));
                });
    }
}
