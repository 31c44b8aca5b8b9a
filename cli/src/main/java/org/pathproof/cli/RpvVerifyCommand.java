package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.RpkiData;
import org.pathproof.rpki.object.Statement;
import org.pathproof.rpki.object.Storage;
import org.pathproof.rpki.rp.RelyingParty;
import org.pathproof.rpki.rp.RelyingPartySettings;
import org.pathproof.rpki.rp.Validation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "verify",
    description = "Validate a repository as the agent would. Fails if anything is wrong with it.")
final class RpvVerifyCommand extends RpvCommand.Action {
  @Option(
      names = "--tal",
      required = true,
      paramLabel = "FILE",
      description = "A trust anchor locator. May be repeated.")
  List<Path> tals;

  @Option(
      names = "--repository",
      paramLabel = "FOLDER",
      description = "Read rsync://HOST/PATH from FOLDER/HOST/PATH, and fetch nothing.")
  @Nullable Path repository;

  @Option(
      names = "--allow-private",
      description = "Allow local and private addresses, and http://.")
  boolean allowPrivate;

  @Option(
      names = "--trust",
      paramLabel = "FILE",
      description = "PEM certificates to trust for HTTPS (default: the system's).")
  @Nullable Path trust;

  @Option(names = "--oid", paramLabel = "OID", description = "The content type of RPV objects.")
  String oid = RelyingPartySettings.DEFAULT_RPV_OID;

  @Override
  int run(PrintWriter out) throws IOException {
    Path cache = Files.createTempDirectory("pathproof-rpv");
    Validation result;
    try (RelyingParty party =
        new RelyingParty(
            RelyingPartySettings.read(tals, cache, repository, oid, allowPrivate, trust))) {
      result = party.run(Instant.now());
    } catch (IOException e) {
      throw FileArguments.blame(
          e, Stream.concat(tals.stream(), Stream.ofNullable(trust)).toArray(Path[]::new));
    } finally {
      Storage.deleteTree(cache);
    }
    RpkiData data = result.data();
    Statement.lines(
            data.vrps().stream().toList(), result.rpvs(), data.aspas().values(), data.routerKeys())
        .forEach(out::println);
    result
        .problems()
        .forEach(problem -> spec.commandLine().getErr().println("pathproof: " + problem));
    return result.complete() && result.problems().isEmpty() ? 0 : Main.FAILED;
  }
}
