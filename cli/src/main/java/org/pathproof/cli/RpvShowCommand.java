package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.ConfigException;
import org.pathproof.model.Text;
import org.pathproof.rpki.ca.CertificateAuthority;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.Cert;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.object.Statement;
import org.pathproof.rpki.object.Statements;
import org.pathproof.rpki.object.Storage;
import org.pathproof.rpki.rp.RelyingPartySettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "show",
    description = "List a CA's objects, or decode files. 'rpv verify' tells if they are valid.")
final class RpvShowCommand extends RpvCommand.Action {
  @Option(names = "--dir", paramLabel = "FOLDER", description = "The CA's folder.")
  @Nullable Path dir;

  @Option(names = "--oid", paramLabel = "OID", description = "The content type of RPV files.")
  String oid = RelyingPartySettings.DEFAULT_RPV_OID;

  @Parameters(paramLabel = "FILE", description = "An .rpv, .roa, .asa or .cer file.")
  List<Path> files = new ArrayList<>();

  @Override
  int run(PrintWriter out) throws IOException {
    if (dir == null && files.isEmpty()) {
      throw new ConfigException("give --dir, or the files to decode");
    }
    if (dir != null) {
      try (CertificateAuthority ca = CertificateAuthority.open(dir)) {
        for (Map.Entry<String, byte[]> object : ca.objects().entrySet()) {
          print(out, object.getKey(), object.getValue(), ca.rpvOid());
        }
      }
    }
    for (Path file : files) {
      if (Files.isDirectory(file)) {
        throw new ConfigException(file + " is a folder; name files, or a CA's folder with --dir");
      }
      if (Files.exists(file) && file.toString().matches(".*\\.(mft|crl)")) {
        out.printf(
            "%s: not decoded; 'pathproof rpv verify' checks manifests and CRLs%n",
            Text.printable(file.toString()));
        continue;
      }
      try {
        print(out, file.toString(), Storage.readObject(file), RpvContent.checkOid(oid));
      } catch (BadObjectException e) {
        throw new IOException(file + ": " + e.getMessage(), e);
      }
    }
    return 0;
  }

  private static void print(PrintWriter out, String name, byte[] content, String oid)
      throws BadObjectException {
    if (name.endsWith(".cer")) {
      Cert cert = Cert.decode(content);
      print(
          out,
          name,
          cert,
          cert.isCa()
              ? List.of("CA " + cert.describeResources())
              : Statements.router(cert).lines());
    } else {
      Statement statement =
          Statements.decode(name, content, oid)
              .orElseThrow(() -> new BadObjectException("not an .rpv, .roa, .asa or .cer file"));
      print(out, name, statement.cert(), statement.lines());
    }
  }

  private static void print(PrintWriter out, String name, Cert cert, List<String> lines) {
    out.printf("%s, until %s%n", Text.printable(name), cert.notAfter());
    lines.forEach(line -> out.println("  " + line));
  }
}
