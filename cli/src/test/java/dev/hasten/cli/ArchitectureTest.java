package dev.hasten.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.hasten");
    private static final String[] ENGINE = {
        "..controller.engine..",
        "..controller.tracking..",
        "..controller.expedite..",
        "..controller.npv..",
        "..controller.ssp..",
        "..controller.risk..",
        "..controller.reschedule..",
        "..controller.pool..",
        "..controller.replay.."
    };

    @ParameterizedTest
    @CsvSource({
        "schemas, solver ingest controller cli",
        "solver, schemas ingest controller cli",
        "ingest, controller cli",
        "controller, ingest cli"
    })
    void modulesKeepToTheirArrows(String module, String forbidden) {
        String[] packages = Arrays.stream(forbidden.split(" "))
                .map(name -> "dev.hasten." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("dev.hasten." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages)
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
                .that()
                .resideInAnyPackage(ENGINE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "..controller.stream..", "java.util.concurrent..")
                .check(CODE);
    }

    @Test
    void theEngineKnowsNoKindOfModel() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..controller.engine..",
                        "..controller.tracking..",
                        "..controller.stream..",
                        "..controller.replay..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..expedite..",
                        "..npv..",
                        "..ssp..",
                        "..risk..",
                        "..portfolio..",
                        "..reschedule..",
                        "..admission..")
                .check(CODE);
    }

    @Test
    void neitherTheEngineNorTheSolverReadsAClockOrRollsUnseededDice() {
        noClasses()
                .that()
                .resideInAnyPackage(ENGINE)
                .or()
                .resideInAPackage("dev.hasten.solver..")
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
