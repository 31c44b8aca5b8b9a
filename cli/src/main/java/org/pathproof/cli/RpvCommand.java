package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.ConfigException;
import org.pathproof.rpki.ca.CaFolder;
import org.pathproof.rpki.ca.CertificateAuthority;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Tal;
import org.pathproof.rpki.rp.RelyingPartySettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "rpv",
    description = "Sign and publish RPV objects for your prefixes, and check them.",
    subcommands = {
      RpvCommand.Init.class,
      RpvIssueCommand.class,
      RpvCommand.Revoke.class,
      RpvCommand.Publish.class,
      RpvShowCommand.class,
      RpvVerifyCommand.class
    })
final class RpvCommand {
  private static final int MAX_DAYS = 36_500;

  /** A subcommand, for which a refused request is bad usage. */
  abstract static class Action implements Callable<Integer> {
    @Spec CommandSpec spec;

    abstract int run(PrintWriter out) throws IOException;

    void warn(String warning) {
      spec.commandLine().getErr().println("pathproof: warning: " + warning);
    }

    @Override
    public Integer call() throws IOException {
      try {
        return run(spec.commandLine().getOut());
      } catch (IllegalArgumentException e) {
        throw new ConfigException(String.valueOf(e.getMessage()));
      } catch (FileSystemException e) {
        String cause =
            e instanceof AccessDeniedException
                ? "permission denied"
                : Objects.requireNonNullElse(e.getReason(), "cannot be used");
        throw new IOException(e.getFile() + ": " + cause, e);
      }
    }
  }

  static final class Folder {
    @Option(
        names = "--dir",
        required = true,
        paramLabel = "FOLDER",
        description = "The CA's folder.")
    Path dir;
  }

  static Duration days(int days) {
    if (days < 1 || days > MAX_DAYS) {
      throw new ConfigException("--days: " + days + " is out of range; use 1 to " + MAX_DAYS);
    }
    return Duration.ofDays(days);
  }

  @Command(name = "init", description = "Make a CA that is its own trust anchor.")
  static final class Init extends Action {
    @Mixin Folder folder;

    @Option(
        names = "--resources",
        required = true,
        split = ",",
        paramLabel = "RESOURCE",
        description = "The prefixes and AS numbers that it holds.")
    List<String> resources;

    @Option(
        names = "--rsync-uri",
        required = true,
        paramLabel = "URI",
        description =
            "The repository, as rsync://HOST/MODULE/. It names the objects even with no rsync"
                + " server.")
    String rsyncUri;

    @Option(
        names = "--rrdp-uri",
        paramLabel = "URL",
        description =
            "Where a web server will serve the published rrdp folder, or its notification file.")
    @Nullable String rrdpUri;

    @Option(
        names = "--oid",
        paramLabel = "OID",
        description = "The content type of its RPV objects.")
    String oid = RelyingPartySettings.DEFAULT_RPV_OID;

    @Option(
        names = "--days",
        paramLabel = "N",
        defaultValue = "3650",
        description = "How long it is valid (default: ${DEFAULT-VALUE}).")
    int days;

    @Override
    int run(PrintWriter out) throws IOException {
      CaFolder.create(folder.dir, resources, rsyncUri, rrdpUri, oid, Instant.now(), days(days));
      out.printf("Made a CA. Relying parties need %s.%n", folder.dir.resolve(CaFolder.TAL));
      return 0;
    }
  }

  @Command(name = "revoke", description = "Revoke an object.")
  static final class Revoke extends Action {
    @Mixin Folder folder;

    @Parameters(paramLabel = "NAME", description = "The object's name, as 'rpv show' lists it.")
    String name;

    @Override
    int run(PrintWriter out) throws IOException {
      try (CertificateAuthority ca = CertificateAuthority.open(folder.dir)) {
        ca.revoke(name, Instant.now());
      }
      out.printf("Revoked %s. It takes effect after 'pathproof rpv publish'.%n", name);
      return 0;
    }
  }

  @Command(name = "publish", description = "Write the repository, with a new manifest and CRL.")
  static final class Publish extends Action {
    private static final String ANCHOR = "ta.cer";

    @Mixin Folder folder;

    @Option(
        names = "--out",
        required = true,
        paramLabel = "FOLDER",
        description = "Gets the folders rsync and rrdp.")
    Path target;

    @Option(
        names = "--days",
        paramLabel = "N",
        defaultValue = "7",
        description = "How long the manifest is valid (default: ${DEFAULT-VALUE}).")
    int days;

    @Override
    int run(PrintWriter out) throws IOException {
      try (CertificateAuthority ca = CertificateAuthority.open(folder.dir)) {
        refuseAnotherCasFolder();
        Instant now = Instant.now();
        // Before publishing, which forgets expired objects.
        List<String> expiring = CaObjects.expiring(CaObjects.of(ca), now);
        Instant until = ca.publish(target, now, days(days));
        expiring.forEach(this::warn);
        out.printf("Published to %s. Publish again before %s.%n", target, until);
      }
      return 0;
    }

    /** Replacing another trust anchor's files would end all of its objects. */
    private void refuseAnotherCasFolder() throws IOException {
      for (URI location : Tal.read(folder.dir.resolve(CaFolder.TAL)).locations()) {
        Path anchor =
            location.getScheme().equals("rsync")
                ? RsyncUri.parse(location.toString()).under(target.resolve("rsync"))
                : target.resolve("rrdp").resolve(ANCHOR);
        if (Files.exists(anchor) && Files.mismatch(anchor, folder.dir.resolve(ANCHOR)) != -1) {
          throw new ConfigException(
              anchor
                  + " belongs to another CA; choose another --out, or remove that file to replace"
                  + " its repository");
        }
      }
    }
  }
}
