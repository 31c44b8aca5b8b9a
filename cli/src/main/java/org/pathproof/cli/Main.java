package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.pathproof.config.ConfigException;
import org.pathproof.config.Values;
import org.pathproof.linux.Capabilities;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;
import org.pathproof.model.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code pathproof} command. */
@Command(
    name = "pathproof",
    description = "Checks BGP routes in the data plane, beside a stock router.",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionText.class,
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  static final int FAILED = 1;
  static final int BAD_USAGE = 2;

  private static final List<Class<?>> COMMANDS =
      List.of(
          InitCommand.class,
          RunCommand.class,
          ReloadCommand.class,
          CheckConfigCommand.class,
          DoctorCommand.class,
          RouterConfigCommand.class,
          StatusCommand.class,
          PeersCommand.class,
          RoutesCommand.class,
          RoutesCommand.Pending.class,
          ExplainCommand.class,
          HistoryCommand.class,
          AlertsCommand.class,
          TracebackCommand.class,
          RecheckCommand.class,
          OverrideCommand.class,
          PauseCommand.class,
          PauseCommand.Resume.class,
          AnalyzeCommand.class,
          ServeCommand.class,
          RpvCommand.class,
          AttestationCommand.class,
          CertCommand.class);

  private Main() {}

  public static void main(String[] args) {
    if (args.length > 0 && args[0].equals("run")) {
      keepCapabilitiesFromChildren();
    }
    // Not System.out, which hides a closed pipe.
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    System.exit(run(out, new PrintWriter(System.err, true, UTF_8), args));
  }

  /** Must come before any other thread starts. */
  private static void keepCapabilitiesFromChildren() {
    try {
      Capabilities.keepFromChildren();
    } catch (IOException | LinkageError e) {
      System.err.println(
          "pathproof: programs that the agent starts may share its capabilities: " + e);
    }
  }

  /** Every command, for generating the manual and the shell's completion. */
  public static CommandLine model() {
    return withCommands(COMMANDS);
  }

  private static CommandLine withCommands(List<Class<?>> commands) {
    CommandLine line = new CommandLine(new Main());
    commands.forEach(line::addSubcommand);
    return line;
  }

  public static int run(PrintWriter out, PrintWriter err, String... args) {
    // Describing a command to picocli is most of the start-up time, so leave out the others.
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    CommandLine line = withCommands(named.isEmpty() ? COMMANDS : named);
    line.setOut(out).setErr(err).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    line.registerConverter(IpAddress.class, converter(IpAddress::parse));
    line.registerConverter(Prefix.class, converter(Prefix::parse));
    line.registerConverter(InetSocketAddress.class, converter(Values::endpoint));
    line.registerConverter(Duration.class, converter(Values::duration));
    line.setParameterExceptionHandler((e, arguments) -> badUsage(e));
    line.setExecutionExceptionHandler((e, command, parsed) -> failed(e, err));
    int code = line.execute(args);
    out.flush();
    err.flush();
    return code;
  }

  static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
    };
  }

  private static int badUsage(CommandLine.ParameterException e) {
    CommandLine command = e.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("pathproof: " + Text.printable(String.valueOf(e.getMessage())));
    if (!CommandLine.UnmatchedArgumentException.printSuggestions(e, err)
        && !command.getSubcommands().isEmpty()) {
      command.usage(err);
    } else {
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_USAGE;
  }

  private static int failed(Exception e, PrintWriter err) throws Exception {
    if (!(e instanceof ConfigException || e instanceof IOException)) {
      throw e;
    }
    err.println("pathproof: " + Text.printable(String.valueOf(e.getMessage())));
    return e instanceof ConfigException ? BAD_USAGE : FAILED;
  }

  public static final class VersionText implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"pathproof " + Version.current()};
    }
  }
}
