package org.pathproof.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Clock;
import java.time.InstantSource;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Timer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which module may use what. */
class ArchitectureTest {
  private static final String ROOT = "org.pathproof.";
  private static final Map<String, List<String>> MAY_USE =
      Map.ofEntries(
          Map.entry("model", List.of()),
          Map.entry("net", List.of("model")),
          Map.entry("linux", List.of("model")),
          Map.entry("bgp", List.of("model", "net")),
          Map.entry("bmp", List.of("model", "net", "bgp")),
          Map.entry("rtr", List.of("model", "net")),
          Map.entry("prober", List.of("model", "net", "linux")),
          Map.entry("policy", List.of("model")),
          Map.entry("traceback", List.of("model", "linux")),
          Map.entry("rpki", List.of("model")),
          Map.entry("attestation", List.of("model", "net")),
          Map.entry(
              "agent",
              List.of(
                  "model",
                  "rpki",
                  "attestation",
                  "bgp",
                  "bmp",
                  "rtr",
                  "prober",
                  "linux",
                  "traceback",
                  "policy")));
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.pathproof");

  private static String[] packages(Stream<String> modules) {
    return modules.map(module -> ROOT + module + "..").toArray(String[]::new);
  }

  @Test
  void everyModuleHasARule() {
    classes()
        .that()
        .resideOutsideOfPackage(ROOT + "testkit..")
        .should()
        .resideInAnyPackage(packages(MAY_USE.keySet().stream()))
        .check(CODE);
  }

  /** No rule allows {@code testkit}. */
  @Test
  void modulesUseOnlyThoseThatTheyMay() {
    MAY_USE.forEach(
        (module, allowed) ->
            classes()
                .that()
                .resideInAPackage(ROOT + module + "..")
                .should()
                .onlyDependOnClassesThat(
                    JavaClass.Predicates.resideOutsideOfPackage(ROOT + ".")
                        .or(
                            JavaClass.Predicates.resideInAnyPackage(
                                packages(Stream.concat(Stream.of(module), allowed.stream())))))
                .check(CODE));
  }

  @Test
  void theModelNeedsOnlyTheJdkAndCollections() {
    classes()
        .that()
        .resideInAPackage(ROOT + "model..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            ROOT + "model..", "java..", "it.unimi.dsi.fastutil..", "org.jspecify.annotations")
        .check(CODE);
  }

  @Test
  void rulesHaveNoSocketsOrThreads() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(Stream.of("policy", "traceback.collect")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.net..",
            "javax.net..",
            "java.nio.channels..",
            "io.netty..",
            "java.util.concurrent..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, Timer.class)
        .orShould()
        .accessTargetWhere(named("java\\..*\\.parallel[A-Za-z]*\\(.*"))
        .check(CODE);
  }

  @Test
  void rulesReadNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(Stream.of("policy", "traceback.collect")))
        .should()
        .accessTargetWhere(
            named(
                "java\\.lang\\.System\\.(currentTimeMillis|nanoTime).*|java\\.time\\.\\w+\\.now\\(.*"))
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Clock.class, InstantSource.class, Date.class, Calendar.class)
        .check(CODE);
  }

  private static DescribedPredicate<JavaAccess<?>> named(String pattern) {
    return DescribedPredicate.describe(
        pattern, access -> access.getTarget().getFullName().matches(pattern));
  }
}
