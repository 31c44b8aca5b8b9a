package org.pathproof.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.WholeFile;

/** A secret that calls carry. Its prefix says whether it may change anything, and its version. */
public final class ApiToken {
  public static final String FILE_NAME = "api.token";
  public static final String READ_FILE_NAME = "api-read.token";
  private static final String VERSION = "ppt1_";
  private static final String READ_VERSION = "ppr1_";
  private static final Pattern FORM =
      Pattern.compile("(" + VERSION + "|" + READ_VERSION + ")[0-9a-f]{64}");

  private final Path file;
  private final String secret;

  private ApiToken(Path file, String secret) {
    this.file = file;
    this.secret = secret;
  }

  public static ApiToken read(Path file) throws IOException {
    String text;
    try (InputStream in = Files.newInputStream(file)) {
      text = new String(in.readNBytes(1024), UTF_8).strip();
    } catch (AccessDeniedException e) {
      throw new IOException(
          "no permission to read "
              + file
              + "; run this as root or as the agent's user. If this is that user, the agent has run"
              + " as another before: give the folder back with 'chown -R'",
          e);
    } catch (NoSuchFileException e) {
      throw new IOException(
          "there is no token at " + file + "; name the agent's " + FILE_NAME + " with --token-file",
          e);
    } catch (IOException e) {
      throw new IOException("cannot read the token at " + file + " (" + reason(e) + ")", e);
    }
    if (!FORM.matcher(text).matches()) {
      throw new IOException(
          file
              + " does not hold a pathproof token; the agent makes a new one if the file is"
              + " removed");
    }
    return new ApiToken(file, text);
  }

  /** Reads the token of a state folder, making both if need be. */
  public static ApiToken in(Path stateDir) throws IOException {
    Path file = stateDir.resolve(FILE_NAME);
    if (!Files.exists(file)) {
      byte[] random = new byte[32];
      new SecureRandom().nextBytes(random);
      new ApiToken(file, VERSION + HexFormat.of().formatHex(random)).store();
    }
    ApiToken token = read(file);
    if (!token.secret.startsWith(VERSION)) {
      throw new IOException(
          file + " holds a token for reading; the agent makes a new one if the file is removed");
    }
    return token;
  }

  /** The token that can only read. It is derived from this one, and so is replaced with it. */
  ApiToken forReading() {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret.getBytes(UTF_8), mac.getAlgorithm()));
      return new ApiToken(
          file.resolveSibling(READ_FILE_NAME),
          READ_VERSION + HexFormat.of().formatHex(mac.doFinal(READ_VERSION.getBytes(UTF_8))));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A file that already holds it is left alone, with whatever permissions it was given. */
  void store() throws IOException {
    Path stateDir = requireNonNull(file.toAbsolutePath().getParent());
    byte[] content = (secret + "\n").getBytes(UTF_8);
    try {
      if (Files.exists(file) && Arrays.equals(Files.readAllBytes(file), content)) {
        return;
      }
      WholeFile.writePrivate(file, content);
    } catch (IOException e) {
      throw new IOException(
          "cannot write to the state folder "
              + stateDir
              + " ("
              + reason(e)
              + "); set state-dir to a folder that this user owns",
          e);
    }
  }

  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "a file is in its place";
    }
    return e instanceof FileSystemException failure && failure.getReason() != null
        ? failure.getReason()
        : String.valueOf(e.getMessage());
  }

  Path file() {
    return file;
  }

  /** The value of the Authorization header. */
  public String header() {
    return "Bearer " + secret;
  }

  boolean accepts(@Nullable String header) {
    return header != null
        && MessageDigest.isEqual(header().getBytes(UTF_8), header.strip().getBytes(UTF_8));
  }
}
