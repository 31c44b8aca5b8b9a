package org.pathproof.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs Jazzer on one target, in a JVM of its own and in the module's {@code target/fuzz}. */
public final class Fuzzer {
  /** These look for injection into SQL, LDAP and the like, which no parser uses. */
  private static final String UNUSED_DETECTORS =
      Stream.of(
              "ClojureLangHooks",
              "Deserialization",
              "ExpressionLanguageInjection",
              "FilePathTraversal",
              "LdapInjection",
              "NamingContextLookup",
              "OsCommandInjection",
              "ReflectiveCall",
              "RegexInjection",
              "RegexRoadblocks",
              "ScriptEngineInjection",
              "ServerSideRequestForgery",
              "SqlInjection",
              "UnsafeSanitizer",
              "XmlParserSsrfGuidance",
              "XPathInjection")
          .map(name -> "com.code_intelligence.jazzer.sanitizers." + name)
          .collect(Collectors.joining(":"));

  // Jazzer starts by scanning every class in reach, which costs more than a short run does.
  private static final String JDK_MODULES =
      "java.instrument,java.logging,java.management,jdk.attach,jdk.crypto.ec,jdk.unsupported";
  private static final Pattern UNUSED_JARS =
      Pattern.compile(
          "(assertj|awaitility|byte-buddy|fastutil|jackson|jna|junit-.*(engine|launcher|params)).*\\.jar");

  private final FuzzTarget target;
  private final Path folder;

  Fuzzer(FuzzTarget target) {
    this.target = target;
    folder = Path.of("target", "fuzz", target.getClass().getSimpleName()).toAbsolutePath();
  }

  /** A long run. The arguments are the target's class and the seconds. */
  public static void main(String[] arguments) throws Exception {
    System.exit(new Fuzzer(FuzzEntry.load(arguments[0])).longRun(Integer.parseInt(arguments[1])));
  }

  /** Starts from the seeds alone, is guided by branches alone, and returns Jazzer's log. */
  String shortRun() throws Exception {
    Path log = folder.resolve("short-run.log");
    ProcessBuilder jazzer =
        jazzer(
            List.of("-XX:TieredStopAtLevel=1", "-Xmn32m"),
            List.of(),
            "--disabled_hooks="
                + UNUSED_DETECTORS
                + ":com.code_intelligence.jazzer.runtime.TraceCmpHooks",
            "--instrumentation_excludes="
                + globs("org.pathproof.testkit", target.timingDependent()),
            "--trace=cov",
            "-seed=1",
            "-runs=" + target.shortRunInputs());
    int status = run(jazzer.redirectErrorStream(true).redirectOutput(log.toFile()));
    String text = new String(Files.readAllBytes(log), UTF_8);
    assertEquals(0, status, text);
    return text;
  }

  /** Goes on from the inputs that earlier long runs have kept. */
  private int longRun(int seconds) throws Exception {
    Path corpus = Files.createDirectories(folder.resolve("corpus"));
    return run(
        jazzer(
                List.of(),
                target.libraries(),
                "--disabled_hooks=" + UNUSED_DETECTORS,
                "-max_total_time=" + seconds,
                "-max_len=8192",
                "-len_control=10",
                "-print_final_stats=1",
                corpus.toString())
            .inheritIO());
  }

  private ProcessBuilder jazzer(List<String> jvmFlags, List<String> libraries, String... flags)
      throws Exception {
    String instrumented = globs("org.pathproof", libraries);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmFlags);
    command.addAll(
        List.of(
            // With a small heap, a parser that believes a false length runs out of memory.
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:-OmitStackTraceInFastThrow",
            "-Djdk.attach.allowAttachSelf=true",
            "-Dio.netty.leakDetection.level=disabled",
            "--limit-modules=" + JDK_MODULES,
            "--class-path=" + classPath(),
            "com.code_intelligence.jazzer.Jazzer",
            "--target_class=" + FuzzEntry.class.getName(),
            "--target_args=" + target.getClass().getName(),
            "--instrumentation_includes=" + instrumented,
            "--custom_hook_includes=" + instrumented,
            "-timeout=60",
            "-seed_inputs=" + writeSeeds()));
    command.addAll(List.of(flags));
    return new ProcessBuilder(command).directory(folder.toFile());
  }

  private static String globs(String first, List<String> more) {
    return Stream.concat(Stream.of(first), more.stream())
        .map(name -> name + "**")
        .collect(Collectors.joining(":"));
  }

  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(
            entry -> !entry.isEmpty() && !UNUSED_JARS.matcher(new File(entry).getName()).matches())
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** Names each file, since the order of a folder differs between machines. */
  private String writeSeeds() throws Exception {
    Files.createDirectories(folder);
    List<String> names = new ArrayList<>();
    for (byte[] seed : target.seeds()) {
      String name = "seed-" + names.size();
      Files.write(folder.resolve(name), seed);
      names.add(name);
    }
    return String.join(",", names);
  }

  private static int run(ProcessBuilder builder) throws IOException, InterruptedException {
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    return process.waitFor();
  }
}
