package org.pathproof.agent.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The secret that calls which change anything must carry. Its prefix is the format's version. */
public final class ApiToken {
  public static final String FILE_NAME = "api.token";
  private static final String VERSION = "ppt1_";
  private static final Pattern FORM = Pattern.compile(VERSION + "[0-9a-f]{64}");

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
          "no permission to read " + file + "; run this as root or as the agent's user", e);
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
      try {
        Files.createDirectories(stateDir);
        Path draft =
            Files.createTempFile(
                stateDir,
                FILE_NAME,
                ".new",
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.writeString(
            draft,
            VERSION + HexFormat.of().formatHex(random) + "\n",
            StandardOpenOption.WRITE,
            StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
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
    return read(file);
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
