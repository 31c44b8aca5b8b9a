package org.pathproof.rpki.ca;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.RSAPublicKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import org.pathproof.model.SavedText;
import org.pathproof.model.WholeFile;
import org.pathproof.net.Pem;
import org.pathproof.rpki.object.Storage;

/** Makes keys, and keeps them in PEM files. */
public final class Keys {
  private Keys() {}

  public static KeyPair rsa() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError("every JDK has RSA", e);
    }
  }

  static void write(Path file, PrivateKey key) throws IOException {
    WholeFile.writePrivate(file, Pem.encode("PRIVATE KEY", key.getEncoded()).getBytes(UTF_8));
  }

  static KeyPair readRsa(Path file) throws IOException {
    try {
      KeyFactory factory = KeyFactory.getInstance("RSA");
      RSAPrivateCrtKey key =
          (RSAPrivateCrtKey) factory.generatePrivate(new PKCS8EncodedKeySpec(pem(file)));
      return new KeyPair(
          factory.generatePublic(new RSAPublicKeySpec(key.getModulus(), key.getPublicExponent())),
          key);
    } catch (GeneralSecurityException | IllegalArgumentException | ClassCastException e) {
      throw new IOException(file + ": not an RSA private key in PEM", e);
    }
  }

  public static PublicKey readRouterKey(Path file) throws IOException {
    try {
      return KeyFactory.getInstance("EC").generatePublic(new X509EncodedKeySpec(pem(file)));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(
          file
              + ": not an ECDSA public key in PEM; 'openssl pkey -pubout' makes one from a private"
              + " key",
          e);
    }
  }

  private static byte[] pem(Path file) throws IOException {
    return Base64.getMimeDecoder()
        .decode(SavedText.decode(Storage.readObject(file)).replaceAll("-----[A-Z ]+-----", ""));
  }
}
