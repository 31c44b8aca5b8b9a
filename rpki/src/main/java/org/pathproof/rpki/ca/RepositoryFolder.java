package org.pathproof.rpki.ca;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.object.Storage;

/** The folder that a CA publishes to, for an rsync daemon and a web server to serve. */
final class RepositoryFolder {
  private final Path out;
  private final Path dir;
  private final Signer signer;

  private RepositoryFolder(Path out, Path dir, Signer signer) {
    this.out = out;
    this.dir = dir;
    this.signer = signer;
  }

  /** Refuses an {@code out} that would serve the CA's own folder, {@code dir}. */
  static RepositoryFolder of(Path out, Path dir, Signer signer) throws IOException {
    if (Files.exists(out)) {
      Path home = dir.toRealPath();
      Path served = out.toRealPath();
      CaFolder.require(
          !home.equals(served)
              && !home.startsWith(served.resolve("rsync"))
              && !home.startsWith(served.resolve("rrdp")),
          "publishing to "
              + out
              + " could expose the CA's private key in "
              + dir
              + "; choose another --out");
    }
    return new RepositoryFolder(out, dir, signer);
  }

  /** {@code before} has the hashes of the last publication's files. */
  void write(CaState state, Map<String, byte[]> files, Map<String, String> before)
      throws IOException {
    byte[] anchor = Storage.readObject(dir.resolve(CaFolder.CERT));
    WholeFile.writePublic(signer.location().under(out.resolve("rsync")), anchor);
    Path folder = signer.folder().under(out.resolve("rsync"));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      WholeFile.writePublic(folder.resolve(file.getKey()), file.getValue());
    }
    for (Path file : Storage.list(folder)) {
      String name = file.getFileName().toString();
      if (name.matches("\\d+\\.(rpv|roa|asa|cer)") && !files.containsKey(name)) {
        Files.delete(file);
      }
    }
    if (!state.rrdpUri().isEmpty()) {
      WholeFile.writePublic(out.resolve("rrdp").resolve(CaFolder.CERT), anchor);
      new RrdpWriter(out.resolve("rrdp"), state, signer.folder()).write(files, before);
    }
  }
}
