package org.pathproof.rpki.ca;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import net.ripe.ipresource.ImmutableResourceSet;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtension;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.Resources;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Tal;

/** The folder of a CA: its files, and how a new one is made. */
public final class CaFolder {
  public static final String TAL = "ta.tal";
  static final String CERT = "ta.cer";
  static final String KEY = "ta.key";

  private CaFolder() {}

  /** {@code rrdpUri} names the notification file, or its folder. */
  public static void create(
      Path dir,
      List<String> resources,
      String rsyncUri,
      @Nullable String rrdpUri,
      String rpvOid,
      Instant now,
      Duration validity)
      throws IOException {
    create(dir, resources, rsyncUri, rrdpUri, rpvOid, now, validity, Keys::rsa);
  }

  /** The same, with the CA's RSA key taken from {@code keys}. */
  public static void create(
      Path dir,
      List<String> resources,
      String rsyncUri,
      @Nullable String rrdpUri,
      String rpvOid,
      Instant now,
      Duration validity,
      Supplier<KeyPair> keys)
      throws IOException {
    ImmutableResourceSet held = Resources.parse(resources);
    require(!held.isEmpty(), "a CA needs at least one prefix or AS number");
    CaState state =
        new CaState(
            CaState.VERSION,
            repositoryUri(rsyncUri),
            rrdpUri == null ? "" : notificationUri(rrdpUri),
            RpvContent.checkOid(rpvOid),
            1,
            List.of(),
            List.of(),
            UUID.randomUUID().toString(),
            0,
            0,
            Map.of());
    Files.createDirectories(dir);
    try (FileChannel lock = lockFile(dir)) {
      lock.lock();
      require(
          !Files.exists(dir.resolve(CaState.FILE)) && !Files.exists(dir.resolve(KEY)),
          dir + " already holds a CA; choose another folder");
      Signer signer = signer(keys.get(), state, keys);
      List<URI> locations = new ArrayList<>();
      if (rrdpUri != null) {
        locations.add(URI.create(state.rrdpUri()).resolve(CERT));
      }
      locations.add(URI.create(signer.location().toString()));
      WholeFile.writePublic(
          dir.resolve(CERT),
          signer.certifyCa(
              signer, 1, Signer.Period.of(now, validity), ResourceExtension.ofResources(held)));
      WholeFile.writePublic(
          dir.resolve(TAL), new Tal(locations, signer.key().getPublic()).text().getBytes(UTF_8));
      Keys.write(dir.resolve(KEY), signer.key().getPrivate());
      state.write(dir);
    }
  }

  private static String repositoryUri(String text) {
    try {
      return RsyncUri.parse(text).resolve("").toString();
    } catch (BadObjectException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private static String notificationUri(String text) {
    String uri = text.endsWith(".xml") ? text : text.replaceFirst("/?$", "/notification.xml");
    require(
        uri.matches("https?://[\\w.:\\[\\]-]+/[\\w./~-]+"),
        Text.quoted(text) + " is not a plain URI like https://rpki.example.net/rrdp/");
    return URI.create(uri).toString();
  }

  static Signer signer(KeyPair key, CaState state, Supplier<KeyPair> keys)
      throws BadObjectException {
    RsyncUri base = RsyncUri.parse(state.rsyncUri());
    return new Signer(key, base.resolve(CERT), base.resolve("ca/"), state.rrdpUri(), keys);
  }

  static FileChannel lockFile(Path dir) throws IOException {
    return FileChannel.open(
        dir.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  static void require(boolean met, String complaint) {
    if (!met) {
      throw new IllegalArgumentException(complaint);
    }
  }
}
