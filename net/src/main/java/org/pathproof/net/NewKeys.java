package org.pathproof.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.util.Set;

/** Makes ECDSA keys on P-256, and their files. It never replaces a file. */
public final class NewKeys {
  private NewKeys() {}

  public static KeyPair generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError("every JDK has P-256", e);
    }
  }

  /** Writes the private key and its public counterpart, or neither. */
  public static void save(
      KeyPair keys, Path keyFile, String publicType, byte[] publicDer, Path publicFile)
      throws IOException {
    create(keyFile, "rw-------", Pem.encode("PRIVATE KEY", keys.getPrivate().getEncoded()));
    try {
      create(publicFile, "rw-r--r--", Pem.encode(publicType, publicDer));
    } catch (IOException e) {
      Files.delete(keyFile);
      throw e;
    }
  }

  private static void create(Path file, String mode, String text) throws IOException {
    try (OutputStream out =
        Channels.newOutputStream(
            Files.newByteChannel(
                file,
                Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))))) {
      out.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw Pem.fileError(file, e);
    }
  }
}
