package org.pathproof.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.RSAPrivateKey;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/** Reads and writes certificates and keys in PEM. Every error names the file. */
public final class Pem {
  private static final int SIZE_LIMIT = 16 << 20;

  private Pem() {}

  /** The certificates in the file, in order; at least one. Other blocks are skipped. */
  public static List<X509Certificate> certificates(Path file) throws IOException {
    List<X509Certificate> certificates = new ArrayList<>();
    for (PemObject block : blocks(file)) {
      if (block.getType().equals("CERTIFICATE")) {
        try {
          certificates.add(
              (X509Certificate)
                  CertificateFactory.getInstance("X.509")
                      .generateCertificate(new ByteArrayInputStream(block.getContent())));
        } catch (CertificateException e) {
          throw new IOException(
              file + ": certificate " + (certificates.size() + 1) + " is damaged", e);
        }
      }
    }
    if (certificates.isEmpty()) {
      throw new IOException(file + ": no certificate found; expected a BEGIN CERTIFICATE block");
    }
    return List.copyOf(certificates);
  }

  /** The first key in the file: RSA or EC, unencrypted, as PKCS#8, PKCS#1 or SEC1. */
  public static PrivateKey privateKey(Path file) throws IOException {
    PemObject block =
        blocks(file).stream()
            .filter(candidate -> candidate.getType().endsWith("PRIVATE KEY"))
            .findFirst()
            .orElseThrow(
                () ->
                    new IOException(
                        file + ": no private key found; expected a BEGIN PRIVATE KEY block"));
    if (block.getType().startsWith("ENCRYPTED") || !block.getHeaders().isEmpty()) {
      throw new IOException(file + ": the key is encrypted; decrypt it with 'openssl pkey'");
    }
    try {
      PrivateKeyInfo info = toPkcs8(block);
      ASN1ObjectIdentifier type = info.getPrivateKeyAlgorithm().getAlgorithm();
      boolean rsa = type.equals(PKCSObjectIdentifiers.rsaEncryption);
      if (rsa || type.equals(X9ObjectIdentifiers.id_ecPublicKey)) {
        return KeyFactory.getInstance(rsa ? "RSA" : "EC")
            .generatePrivate(new PKCS8EncodedKeySpec(info.getEncoded()));
      }
    } catch (IOException | GeneralSecurityException | RuntimeException e) {
      throw new IOException(file + ": the key is damaged, or not PKCS#8, PKCS#1 or SEC1", e);
    }
    throw new IOException(file + ": the key's type is not supported; use an EC or RSA key");
  }

  /** The key in {@code file}, which must be the one that the certificate is for. */
  public static PrivateKey keyOf(X509Certificate certificate, Path certificateFile, Path file)
      throws IOException {
    PrivateKey key = privateKey(file);
    String mismatch = file + ": the key does not match the first certificate in " + certificateFile;
    try {
      Signature signature = Signature.getInstance(signatureAlgorithm(key));
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      if (signature.verify(signed)) {
        return key;
      }
    } catch (GeneralSecurityException e) {
      throw new IOException(mismatch + " (" + e.getMessage() + ")", e);
    }
    throw new IOException(mismatch);
  }

  public static String signatureAlgorithm(PrivateKey key) {
    return key.getAlgorithm().equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA";
  }

  public static String read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(SIZE_LIMIT + 1);
    } catch (IOException e) {
      throw fileError(file, e);
    }
    if (bytes.length > SIZE_LIMIT) {
      throw new IOException(file + ": over " + (SIZE_LIMIT >> 20) + " MiB, so not a PEM file");
    }
    return new String(bytes, UTF_8).replace("\uFEFF", "");
  }

  public static String encode(String type, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + type + "-----\n" + body + "\n-----END " + type + "-----\n";
  }

  public static IOException fileError(Path file, IOException cause) {
    String reason = cause.getMessage();
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      reason = "already exists; remove it or choose another name";
    }
    return new IOException(file + ": " + reason, cause);
  }

  private static PrivateKeyInfo toPkcs8(PemObject block) throws IOException {
    return switch (block.getType()) {
      case "RSA PRIVATE KEY" ->
          new PrivateKeyInfo(
              new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE),
              RSAPrivateKey.getInstance(block.getContent()));
      case "EC PRIVATE KEY" -> {
        ECPrivateKey key = ECPrivateKey.getInstance(block.getContent());
        yield new PrivateKeyInfo(
            new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, key.getParametersObject()),
            key);
      }
      default -> PrivateKeyInfo.getInstance(block.getContent());
    };
  }

  private static List<PemObject> blocks(Path file) throws IOException {
    String text = read(file);
    List<PemObject> blocks = new ArrayList<>();
    try (PemReader reader = new PemReader(new StringReader(text))) {
      for (PemObject block = reader.readPemObject();
          block != null;
          block = reader.readPemObject()) {
        blocks.add(block);
      }
    } catch (IOException | RuntimeException e) {
      throw new IOException(
          file + ": PEM block " + (blocks.size() + 1) + " is damaged or cut short", e);
    }
    return blocks;
  }
}
