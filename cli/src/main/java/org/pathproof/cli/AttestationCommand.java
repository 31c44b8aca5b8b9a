package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import org.pathproof.attestation.net.AsKeys;
import org.pathproof.config.ConfigException;
import org.pathproof.net.Pem;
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
      KeyPair keys = AsKeys.generate();
      create(key, "rw-------", Pem.encode("PRIVATE KEY", keys.getPrivate().getEncoded()));
      try {
        create(publicKey, "rw-r--r--", Pem.encode("PUBLIC KEY", keys.getPublic().getEncoded()));
      } catch (ConfigException e) {
        Files.delete(key);
        throw e;
      }
      out.printf("Wrote %s and %s.%n", key, publicKey);
    }

    private static void create(Path file, String permissions, String text) {
      try {
        Files.writeString(
            Files.createFile(
                file,
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))),
            text);
      } catch (FileAlreadyExistsException e) {
        throw new ConfigException(file + ": already exists; remove it or choose another name");
      } catch (IOException e) {
        throw new ConfigException(
            file + ": cannot be written; check its folder and your permissions");
      }
    }
  }
}
