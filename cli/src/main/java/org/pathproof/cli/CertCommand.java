package org.pathproof.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.pathproof.config.ConfigException;
import org.pathproof.model.IpAddress;
import org.pathproof.prober.LabCertificates;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "cert",
    description = "Make a lab CA, and certificates for IP addresses.",
    subcommands = {CertCommand.Ca.class, CertCommand.Issue.class})
final class CertCommand {
  /** Where a new certificate goes. */
  static final class Output {
    @Option(
        names = "--cert",
        required = true,
        paramLabel = "FILE",
        description = "The certificate to write.")
    Path cert;

    @Option(
        names = "--key",
        required = true,
        paramLabel = "FILE",
        description = "The private key to write.")
    Path key;

    @Option(
        names = "--days",
        paramLabel = "N",
        defaultValue = "365",
        description = "How long it is valid (default: ${DEFAULT-VALUE}).")
    int days;

    Duration validity() {
      if (days < 1 || days > 36_500) {
        throw new ConfigException("--days: " + days + " is out of range; use 1 to 36500");
      }
      return Duration.ofDays(days);
    }

    int report(CommandSpec spec) {
      spec.commandLine().getOut().printf("Wrote %s and %s.%n", cert, key);
      return 0;
    }
  }

  @Command(name = "ca", description = "Make a CA. Its certificate is what probe.trust names.")
  static final class Ca implements Callable<Integer> {
    @Spec CommandSpec spec;
    @Mixin Output output;

    @Option(
        names = "--name",
        paramLabel = "NAME",
        defaultValue = "pathproof lab CA",
        description = "The CA's common name.")
    String name;

    @Override
    public Integer call() throws IOException {
      try {
        LabCertificates.createCa(name, output.validity(), output.cert, output.key);
      } catch (IllegalArgumentException e) {
        throw new ConfigException("--name: " + e.getMessage());
      } catch (IOException e) {
        throw FileArguments.blame(e, output.cert, output.key);
      }
      return output.report(spec);
    }
  }

  @Command(name = "issue", description = "Make a validation server's certificate.")
  static final class Issue implements Callable<Integer> {
    @Spec CommandSpec spec;
    @Mixin Output output;

    @Option(
        names = "--ca-cert",
        required = true,
        paramLabel = "FILE",
        description = "The CA's certificate.")
    Path caCert;

    @Option(
        names = "--ca-key",
        required = true,
        paramLabel = "FILE",
        description = "The CA's private key.")
    Path caKey;

    @Option(
        names = "--address",
        required = true,
        split = ",",
        paramLabel = "ADDRESS",
        description = "The server's address. May be repeated.")
    List<IpAddress> addresses;

    @Override
    public Integer call() throws IOException {
      if (addresses.isEmpty()) {
        throw new ConfigException("--address: give at least one IP address");
      }
      try {
        LabCertificates.issue(caCert, caKey, addresses, output.validity(), output.cert, output.key);
      } catch (IOException e) {
        throw FileArguments.blame(e, caCert, caKey, output.cert, output.key);
      }
      return output.report(spec);
    }
  }
}
