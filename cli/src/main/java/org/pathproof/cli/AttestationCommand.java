package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.security.KeyPair;
import org.pathproof.net.NewKeys;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "attestation",
    description = "Tools for route attestation.",
    subcommands = AttestationCommand.Keygen.class)
final class AttestationCommand {
  @Command(
      name = "keygen",
      description = "Make an ECDSA P-256 key for an AS. Never replaces a file.")
  static final class Keygen extends Subcommand {

    @Option(
        names = "--key",
        required = true,
        paramLabel = "FILE",
        description = "The private key to write.")
    Path key;

    @Option(
        names = "--public-key",
        required = true,
        paramLabel = "FILE",
        description = "The public key to write, for neighbours or a router certificate.")
    Path publicKey;

    @Override
    void run(PrintWriter out) throws IOException {
      KeyPair keys = NewKeys.generate();
      try {
        NewKeys.save(keys, key, "PUBLIC KEY", keys.getPublic().getEncoded(), publicKey);
      } catch (IOException e) {
        throw FileArguments.blame(e, key, publicKey);
      }
      out.printf("Wrote %s and %s.%n", key, publicKey);
    }
  }
}
