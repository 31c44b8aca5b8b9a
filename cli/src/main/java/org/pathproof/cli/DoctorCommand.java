package org.pathproof.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pathproof.api.ApiToken;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.model.Text;
import org.pathproof.routers.doctor.Doctor;
import org.pathproof.routers.driver.Finding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "doctor",
    description = "Check the host, the router and the agent for what usually goes wrong.")
final class DoctorCommand implements Callable<Integer> {
  private static final String ROW = "%-8s %-21s %s%n";

  @Spec CommandSpec spec;
  @Mixin ConfigOption configuration;
  @Mixin ApiClient api;

  @Option(names = "--router", paramLabel = "NAME", description = "Check only this router.")
  @Nullable String router;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Read this frr.conf or bird.conf instead of the running router.")
  @Nullable Path from;

  @Override
  public Integer call() throws IOException {
    Config config = configuration.load();
    List<RouterConfig> routers = router == null ? config.routers() : List.of(config.router(router));
    if (from != null && routers.size() > 1) {
      throw new ConfigException("--from is one router's file; say whose with --router");
    }
    Doctor doctor = new Doctor(config, configuration.file);
    aimAtAgentOf(config);
    try {
      doctor.examineRunningAgent(api.get("status"));
    } catch (IOException e) {
      doctor.examineAbsentAgent(String.valueOf(e.getMessage()));
    }
    for (RouterConfig one : routers) {
      doctor.examine(one, from);
    }
    List<Finding> findings = doctor.findings();
    PrintWriter out = spec.commandLine().getOut();
    api.print(json(findings), out, unused -> print(findings, out));
    return count(findings, Finding.Level.FAILURE) == 0 ? 0 : Main.FAILED;
  }

  private void aimAtAgentOf(Config config) {
    if (spec.commandLine().getParseResult().hasMatchedOption("--api")) {
      return;
    }
    InetSocketAddress listen = config.api();
    RouterConfig.Tls tls = config.apiTls();
    if (tls != null && api.caFile == null) {
      api.caFile = tls.cert();
    }
    api.api =
        (tls == null ? "http://" : "https://")
            + (listen.getAddress().isAnyLocalAddress()
                ? "127.0.0.1:" + listen.getPort()
                : Values.format(listen));
    Path token = config.stateDir().resolve(ApiToken.FILE_NAME);
    if (api.tokenFile == null && Files.isReadable(token)) {
      api.tokenFile = token;
    }
  }

  private static JsonNode json(List<Finding> findings) {
    ArrayNode json = ApiClient.MAPPER.createArrayNode();
    findings.forEach(
        finding ->
            json.addObject()
                .put("level", Values.label(finding.level()))
                .put("check", finding.check())
                .put("router", finding.router())
                .put("detail", finding.detail())
                .put("remedy", finding.remedy()));
    return json;
  }

  private static void print(List<Finding> findings, PrintWriter out) {
    String heading = null;
    for (Finding finding : findings) {
      if (finding.router() != null && !finding.router().equals(heading)) {
        heading = finding.router();
        out.printf("%nRouter %s%n", heading);
      }
      String level =
          finding.level().compareTo(Finding.Level.NOTE) > 0
              ? finding.level().name()
              : Values.label(finding.level());
      out.printf(ROW, level, finding.check(), Text.printable(finding.detail()));
      if (finding.remedy() != null) {
        out.printf(ROW, "", "", "-> " + Text.printable(finding.remedy()));
      }
    }
    out.printf(
        "%n%s, %s%n",
        Words.count(count(findings, Finding.Level.FAILURE), "failure"),
        Words.count(count(findings, Finding.Level.WARNING), "warning"));
  }

  private static long count(List<Finding> findings, Finding.Level level) {
    return findings.stream().filter(finding -> finding.level() == level).count();
  }
}
