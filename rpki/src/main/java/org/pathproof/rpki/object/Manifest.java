package org.pathproof.rpki.object;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.math.BigInteger;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import net.ripe.rpki.commons.crypto.cms.manifest.ManifestCms;
import net.ripe.rpki.commons.crypto.cms.manifest.ManifestCmsParser;
import net.ripe.rpki.commons.validation.ValidationResult;
import org.pathproof.model.Text;

/** A manifest (RFC 9286). {@code files} has each name's SHA-256 in hex. */
public record Manifest(
    Cert cert,
    BigInteger number,
    Instant thisUpdate,
    Instant nextUpdate,
    Map<String, String> files) {
  private static final Pattern FILE_NAME = Pattern.compile("[\\w-]+\\.[a-z]{3}");

  public static Manifest decode(byte[] der) throws BadObjectException {
    return Decoding.guarded(
        () -> {
          ValidationResult result = Decoding.newResult();
          ManifestCmsParser parser = new ManifestCmsParser();
          parser.parse(result, der);
          Decoding.requireSuccess(result);
          ManifestCms cms = parser.getManifestCms();
          Map<String, String> files = new TreeMap<>();
          cms.getFiles().forEach((name, hash) -> files.put(name, HexFormat.of().formatHex(hash)));
          for (Map.Entry<String, String> file : files.entrySet()) {
            check(
                FILE_NAME.matcher(file.getKey()).matches() && file.getValue().length() == 64,
                "the manifest's entry "
                    + Text.quoted(file.getKey())
                    + " is not a plain file name with a SHA-256");
          }
          return new Manifest(
              Cert.of(cms.getCertificate().getCertificate()),
              cms.getNumber(),
              Instant.ofEpochMilli(cms.getThisUpdateTime().getMillis()),
              Instant.ofEpochMilli(cms.getNextUpdateTime().getMillis()),
              files);
        });
  }
}
