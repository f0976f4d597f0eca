package dev.hasten.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceRule;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.replay.ClosedLoop;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.Recipe;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.hasten");
    private static final List<String> MODULES =
            List.of("schemas", "solver", "ingest", "controller", "analysis", "server", "cli");

    /** All of the controller but what talks to Kafka. */
    private static final DescribedPredicate<JavaClass> ENGINE = resideInAPackage("dev.hasten.controller..")
            .and(resideOutsideOfPackages("..controller.kafka..", "..controller.stream.."));

    @ParameterizedTest
    @CsvSource({
        "schemas, ''",
        "solver, ''",
        "ingest, schemas solver",
        "controller, schemas solver",
        "analysis, schemas solver controller",
        "server, schemas solver controller analysis"
    })
    void modulesKeepToTheirArrows(String module, String allowed) {
        String[] forbidden = MODULES.stream()
                .filter(other -> !other.equals(module) && !allowed.contains(other))
                .map(other -> "dev.hasten." + other + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("dev.hasten." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden)
                .check(CODE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"schemas", "solver", "ingest", "controller"})
    void internalPackagesStayInTheirModule(String module) {
        String own = "dev.hasten." + module;
        noClasses()
                .that()
                .resideOutsideOfPackage(own + "..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(own + "..internal..")
                .check(CODE);
    }

    @Test
    void packagesFormNoCycleButThoseThatTheReleasedApiForces() {
        SliceRule rule = slices().matching("dev.hasten.(**)")
                .should()
                .beFreeOfCycles()
                // These released types stand beside the readers that use the whole module.
                .ignoreDependency(
                        resideInAPackage("dev.hasten.ingest.*.."),
                        belongToAnyOf(BadFileException.class, Dialect.class, ReadOptions.class, Recipe.class))
                // Kinds gives out a World, which stands beside ClosedLoop.
                .ignoreDependency(belongToAnyOf(ClosedLoop.class), belongToAnyOf(Kinds.class));
        // A released type, such as a model with its solve method, calls the internal code that works on it.
        List<String> released = new ArrayList<>(List.of("schemas", "solver", "controller.engine"));
        Models.kinds().forEach(kind -> released.add("solver." + kind));
        for (String api : released) {
            rule = rule.ignoreDependency(
                    resideInAPackage("dev.hasten." + api + ".internal.."), resideInAPackage("dev.hasten." + api));
        }
        rule.check(CODE);
    }

    @Test
    void theSolverNeedsOnlyJavaAndAnOptimiser() {
        classes()
                .that()
                .resideInAPackage("dev.hasten.solver..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.hasten.solver..",
                        "java..",
                        "jdk.incubator.vector..",
                        "org.jspecify..",
                        "com.google.ortools..")
                .check(CODE);
    }

    @Test
    void theEngineKnowsNoKafkaAndNoThreads() {
        noClasses()
                .that(ENGINE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache.kafka..", "..controller.kafka..", "..controller.stream..", "java.util.concurrent..")
                .check(CODE);
    }

    @Test
    void onlyTheRuntimeDrivesTheEngine() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..controller.runtime", "..controller.engine")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Engine.class)
                .check(CODE);
    }

    /** The demo is a story about one kind. */
    @ParameterizedTest
    @MethodSource("dev.hasten.ingest.Models#kinds")
    void nothingOutsideAKindsOwnPackagesNamesIt(String kind) {
        String own = "dev.hasten.*." + kind + "..";
        noClasses()
                .that()
                .resideOutsideOfPackage(own)
                .and()
                .haveNameNotMatching(".*\\.Demo\\w+(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(own)
                .check(CODE);
    }

    @Test
    void neitherTheEngineNorTheSolverReadsAClockOrRollsUnseededDice() {
        noClasses()
                .that(ENGINE.or(resideInAPackage("dev.hasten.solver..")))
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(Math.class, "random")
                .orShould()
                .callConstructor(Random.class)
                .orShould()
                .callConstructor(SplittableRandom.class)
                .check(CODE);
    }
}
