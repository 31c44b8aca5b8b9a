package org.pathproof.rpki.rp;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.rpki.object.RpvContent;

/**
 * What to validate, and how to get it.
 *
 * @param localRepository if set, rsync://HOST/PATH is read from FOLDER/HOST/PATH, and nothing is
 *     fetched
 * @param allowPrivate allows local and private addresses, and http://
 * @param httpsTrust PEM certificates to trust in place of the system's
 */
public record RelyingPartySettings(
    List<Path> tals,
    Path cacheDir,
    @Nullable Path localRepository,
    String rpvOid,
    boolean allowPrivate,
    @Nullable Path httpsTrust) {
  /** Made from a UUID, which needs no registration (ITU-T X.667). */
  public static final String DEFAULT_RPV_OID = "2.25.57447347383816990060744351974839846540";

  public RelyingPartySettings {
    tals = List.copyOf(tals);
    RpvContent.checkOid(rpvOid);
  }
}
