package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.pathproof.config.ConfigException;
import org.pathproof.model.IpAddress;
import org.pathproof.prober.LabCertificates;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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

    void report(PrintWriter out) {
      out.printf("Wrote %s and %s.%n", cert, key);
    }
  }

  @Command(name = "ca", description = "Make a CA. Its certificate is what probe.trust names.")
  static final class Ca extends Subcommand {
    @Mixin Output output;

    @Option(
        names = "--name",
        paramLabel = "NAME",
        defaultValue = "pathproof lab CA",
        description = "The CA's common name.")
    String name;

    @Override
    void run(PrintWriter out) throws IOException {
      try {
        LabCertificates.createCa(name, RpvCommand.days(output.days), output.cert, output.key);
      } catch (IllegalArgumentException e) {
        throw new ConfigException("--name: " + e.getMessage());
      } catch (IOException e) {
        throw FileArguments.blame(e, output.cert, output.key);
      }
      output.report(out);
    }
  }

  @Command(name = "issue", description = "Make a validation server's certificate.")
  static final class Issue extends Subcommand {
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
    void run(PrintWriter out) throws IOException {
      if (addresses.isEmpty()) {
        throw new ConfigException("--address: give at least one IP address");
      }
      try {
        LabCertificates.issue(
            caCert, caKey, addresses, RpvCommand.days(output.days), output.cert, output.key);
      } catch (IOException e) {
        throw FileArguments.blame(e, caCert, caKey, output.cert, output.key);
      }
      output.report(out);
    }
  }
}
