package org.pathproof.agent.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.pathproof.agent.Version;
import org.pathproof.agent.api.ApiServer;
import org.pathproof.agent.api.ApiToken;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.ConfigLoader;
import org.pathproof.agent.config.Values;
import org.pathproof.agent.runtime.Agent;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run the agent.")
final class RunCommand implements Callable<Integer> {
  @Mixin ConfigOption configuration;

  @Option(
      names = "--baseline",
      paramLabel = "FILE",
      description = "MRT files to learn from, unless a model is stored. Can be repeated.")
  List<Path> baseline = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Config config = ConfigLoader.load(configuration.file, baseline);
    return Daemon.runUntilSignal(() -> start(config));
  }

  private static Runnable start(Config config) throws IOException {
    boolean ranBefore = Files.exists(config.stateDir().resolve(ApiToken.FILE_NAME));
    ApiToken token = ApiToken.in(config.stateDir());
    Agent agent = new Agent(config, ranBefore);
    try {
      ApiServer.start(agent, token);
    } catch (IOException e) {
      agent.close();
      throw e;
    }
    LoggerFactory.getLogger(RunCommand.class)
        .info(
            "pathproof {} is ready: BMP on {}, API on {}",
            Version.current(),
            Values.format(config.bmp().listen()),
            Values.format(config.api()));
    return agent::close;
  }
}
