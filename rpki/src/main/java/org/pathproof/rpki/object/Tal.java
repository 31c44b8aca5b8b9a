package org.pathproof.rpki.object;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.pathproof.model.SavedText;

/** A trust anchor locator (RFC 8630): where the root certificate is, and its key. */
public record Tal(List<URI> locations, PublicKey key) {
  public static Tal read(Path file) throws IOException {
    try {
      String text = SavedText.decode(Storage.readObject(file));
      return Decoding.guarded(() -> parse(text));
    } catch (BadObjectException e) {
      throw new IOException(file + ": not a trust anchor locator: " + e.getMessage(), e);
    }
  }

  private static Tal parse(String text) throws BadObjectException, GeneralSecurityException {
    List<URI> locations = new ArrayList<>();
    StringBuilder key = new StringBuilder();
    for (String line : text.lines().map(String::strip).filter(l -> !l.startsWith("#")).toList()) {
      if (key.isEmpty() && line.matches("(rsync|https?)://.+")) {
        locations.add(URI.create(line));
      } else {
        key.append(line);
      }
    }
    BadObjectException.check(!locations.isEmpty(), "it must start with an https or rsync URI");
    BadObjectException.check(!key.isEmpty(), "a public key must follow the URIs");
    X509EncodedKeySpec spec = new X509EncodedKeySpec(Base64.getDecoder().decode(key.toString()));
    return new Tal(List.copyOf(locations), KeyFactory.getInstance("RSA").generatePublic(spec));
  }

  public String text() {
    return locations.stream().map(uri -> uri + "\n").collect(Collectors.joining())
        + "\n"
        + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(key.getEncoded())
        + "\n";
  }
}
