package org.pathproof.rpki.ca;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Storage;

/** Writes the RRDP files (RFC 8182) of the publication that {@code state} describes. */
record RrdpWriter(Path folder, CaState state, RsyncUri point) {
  private static final int KEPT_SERIALS = 50;

  void write(Map<String, byte[]> files, Map<String, String> before) throws IOException {
    StringBuilder snapshot = new StringBuilder();
    StringBuilder delta = new StringBuilder();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      String old = before.get(file.getKey());
      snapshot.append(publish(file, ""));
      if (!Storage.hash(file.getValue()).equals(old)) {
        delta.append(publish(file, old == null ? "" : " hash=\"" + old + "\""));
      }
    }
    for (Map.Entry<String, String> old : before.entrySet()) {
      if (!files.containsKey(old.getKey())) {
        delta.append(
            "<withdraw uri=\"%s\" hash=\"%s\"/>\n"
                .formatted(point.resolve(old.getKey()), old.getValue()));
      }
    }
    long serial = state.publication();
    WholeFile.writePublic(folder.resolve(name(serial, "snapshot")), document("snapshot", snapshot));
    if (serial > 1) {
      WholeFile.writePublic(folder.resolve(name(serial, "delta")), document("delta", delta));
    }
    String notification = Path.of(URI.create(state.rrdpUri()).getPath()).getFileName().toString();
    WholeFile.writePublic(folder.resolve(notification), document("notification", links()));
    for (Path old : Storage.list(folder.resolve(state.session()))) {
      String name = old.getFileName().toString();
      if (name.matches("\\d{1,18}") && Long.parseLong(name) <= serial - KEPT_SERIALS) {
        Storage.deleteTree(old);
      }
    }
  }

  /** The deltas listed are unbroken, and together no larger than the snapshot. */
  private StringBuilder links() throws IOException {
    long latest = state.publication();
    StringBuilder links = new StringBuilder(link("snapshot", "", latest));
    long room = Files.size(folder.resolve(name(latest, "snapshot")));
    for (long serial = latest; serial > latest - KEPT_SERIALS; serial--) {
      Path delta = folder.resolve(name(serial, "delta"));
      if (!Files.exists(delta) || Files.size(delta) > room) {
        break;
      }
      room -= Files.size(delta);
      links.append(link("delta", " serial=\"" + serial + "\"", serial));
    }
    return links;
  }

  private String link(String kind, String attribute, long serial) throws IOException {
    String name = name(serial, kind);
    return "<%s%s uri=\"%s\" hash=\"%s\"/>\n"
        .formatted(
            kind,
            attribute,
            URI.create(state.rrdpUri()).resolve(name),
            Storage.hash(Files.readAllBytes(folder.resolve(name))));
  }

  private String name(long serial, String kind) {
    return state.session() + "/" + serial + "/" + kind + ".xml";
  }

  private String publish(Map.Entry<String, byte[]> file, String attribute) throws IOException {
    return "<publish uri=\"%s\"%s>%s</publish>\n"
        .formatted(
            point.resolve(file.getKey()),
            attribute,
            Base64.getEncoder().encodeToString(file.getValue()));
  }

  private byte[] document(String root, StringBuilder body) {
    return "<%s xmlns=\"http://www.ripe.net/rpki/rrdp\" version=\"1\" session_id=\"%s\" serial=\"%s\">\n%s</%s>\n"
        .formatted(root, state.session(), state.publication(), body, root)
        .getBytes(UTF_8);
  }
}
