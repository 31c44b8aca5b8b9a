package org.pathproof.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.InstantSource;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Timer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.AgentClock;
import org.pathproof.routers.Drivers;
import org.pathproof.routers.driver.RouterDriver;

/** Which module may use what. */
class ArchitectureTest {
  private static final String ROOT = "org.pathproof.";

  /** Every module may also use the model. */
  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          Map.entry("model", ""),
          Map.entry("net", ""),
          Map.entry("linux", ""),
          Map.entry("bgp", "net"),
          Map.entry("bmp", "net bgp"),
          Map.entry("rtr", "net"),
          Map.entry("prober", "net linux"),
          Map.entry("traceback", "linux"),
          Map.entry("rpki", "net rtr"),
          Map.entry("attestation", "net"),
          Map.entry("checks", ""),
          Map.entry("policy", "checks attestation"),
          Map.entry("config", "net bgp bmp rtr prober rpki traceback attestation checks policy"),
          Map.entry("routers", "config policy linux bgp rtr prober rpki checks"),
          Map.entry("journal", "config policy checks"),
          Map.entry(
              "agent",
              "net bgp bmp rtr prober rpki traceback attestation checks policy config routers"
                  + " journal"),
          Map.entry(
              "api", "agent journal routers config policy checks rpki prober rtr bmp bgp net"),
          Map.entry(
              "cli",
              "api agent journal routers config policy checks attestation rpki prober net linux"));

  /** Where the rules are. */
  private static final List<String> PURE =
      List.of("policy", "checks", "traceback.collect", "attestation.rules");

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
                                packages(
                                    Stream.of(
                                        (module + " model " + allowed).strip().split(" ", -1))))))
                .check(CODE));
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching(ROOT + "(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void aDriverIsKnownOnlyToTheListOfDrivers() {
    for (RouterDriver driver : Drivers.ALL) {
      String own = driver.getClass().getPackageName();
      noClasses()
          .that()
          .resideOutsideOfPackage(own)
          .and()
          .doNotBelongToAnyOf(Drivers.class)
          .should()
          .dependOnClassesThat()
          .resideInAPackage(own)
          .check(CODE);
    }
  }

  @Test
  void thePolicyNamesNoVendor() throws IOException {
    Path source = Path.of(System.getProperty("pathproof.root"), "policy/src/main");
    try (Stream<Path> files = Files.walk(source)) {
      assertThat(files.filter(Files::isRegularFile).toList())
          .isNotEmpty()
          .allSatisfy(
              file ->
                  Drivers.ALL.forEach(
                      driver ->
                          assertThat(file).content().doesNotContainIgnoringCase(driver.title())));
    }
  }

  @Test
  void theModelNeedsOnlyTheJdkAndCollections() {
    classes()
        .that()
        .resideInAPackage(ROOT + "model..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            ROOT + "model..",
            "java..",
            "it.unimi.dsi.fastutil..",
            "org.apache.commons.compress..",
            "org.jspecify.annotations")
        .check(CODE);
  }

  @Test
  void rulesHaveNoSocketsOrThreads() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(PURE.stream()))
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
        .resideInAnyPackage(packages(PURE.stream()))
        .should()
        .accessTargetWhere(
            named(
                "java\\.lang\\.System\\.(currentTimeMillis|nanoTime).*|java\\.time\\.\\w+\\.now\\(.*"))
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(
            AgentClock.class, Clock.class, InstantSource.class, Date.class, Calendar.class)
        .check(CODE);
  }

  private static DescribedPredicate<JavaAccess<?>> named(String pattern) {
    return DescribedPredicate.describe(
        pattern, access -> access.getTarget().getFullName().matches(pattern));
  }
}
