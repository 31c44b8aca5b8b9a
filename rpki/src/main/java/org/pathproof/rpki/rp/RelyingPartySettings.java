package org.pathproof.rpki.rp;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.object.Storage;
import org.pathproof.rpki.object.Tal;

/**
 * What to validate, and how to get it.
 *
 * @param tals by the file that each came from
 * @param localRepository if set, rsync://HOST/PATH is read from FOLDER/HOST/PATH, and nothing is
 *     fetched
 * @param allowPrivate allows local and private addresses, and http://
 * @param httpsTrust trusted in place of the system's certificates, unless empty
 */
public record RelyingPartySettings(
    Map<Path, Tal> tals,
    Path cacheDir,
    @Nullable Path localRepository,
    String rpvOid,
    boolean allowPrivate,
    List<Certificate> httpsTrust) {
  /** Made from a UUID, which needs no registration (ITU-T X.667). */
  public static final String DEFAULT_RPV_OID = "2.25.57447347383816990060744351974839846540";

  public RelyingPartySettings {
    tals = Collections.unmodifiableMap(new LinkedHashMap<>(tals));
    httpsTrust = List.copyOf(httpsTrust);
    RpvContent.checkOid(rpvOid);
  }

  /** Reads the TALs and the PEM file of certificates to trust, and fails if one is bad. */
  public static RelyingPartySettings read(
      List<Path> talFiles,
      Path cacheDir,
      @Nullable Path localRepository,
      String rpvOid,
      boolean allowPrivate,
      @Nullable Path trustFile)
      throws IOException {
    Map<Path, Tal> tals = new LinkedHashMap<>();
    for (Path file : talFiles) {
      tals.put(file, Tal.read(file));
    }
    return new RelyingPartySettings(
        tals,
        cacheDir,
        localRepository,
        rpvOid,
        allowPrivate,
        trustFile == null ? List.of() : certificates(trustFile));
  }

  static List<Certificate> certificates(Path file) throws IOException {
    try {
      List<Certificate> found =
          List.copyOf(
              CertificateFactory.getInstance("X.509")
                  .generateCertificates(new ByteArrayInputStream(Storage.readObject(file))));
      BadObjectException.check(!found.isEmpty(), file + ": holds no PEM certificate");
      return found;
    } catch (CertificateException e) {
      throw new IOException(file + ": not a file of PEM certificates: " + e.getMessage(), e);
    }
  }
}
