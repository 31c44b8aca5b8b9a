package org.pathproof.attestation.net;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.ECKey;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.ECPoint;
import java.security.spec.ECPublicKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.pathproof.model.Bytes;

/** The keys of an AS: ECDSA on P-256, like those of BGPsec routers. */
public final class AsKeys {
  private static final String CURVE = "secp256r1";
  private static final Pattern PUBLIC_PEM =
      Pattern.compile("-----BEGIN PUBLIC KEY-----([^-]*)-----END PUBLIC KEY-----");

  private AsKeys() {}

  /** Works out the public half. */
  public static KeyPair pair(PrivateKey key) {
    X9ECParameters curve = ECNamedCurveTable.getByName(CURVE);
    if (!(key instanceof ECPrivateKey secret) || !isOnCurve(secret)) {
      throw new IllegalArgumentException(
          "the key is not an ECDSA P-256 key; make one with 'pathproof attestation keygen'");
    }
    var point = curve.getG().multiply(secret.getS()).normalize();
    try {
      return new KeyPair(
          KeyFactory.getInstance("EC")
              .generatePublic(
                  new ECPublicKeySpec(
                      new ECPoint(
                          point.getAffineXCoord().toBigInteger(),
                          point.getAffineYCoord().toBigInteger()),
                      secret.getParams())),
          key);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("the key is damaged", e);
    }
  }

  private static boolean isOnCurve(ECKey key) {
    return key.getParams().getOrder().equals(ECNamedCurveTable.getByName(CURVE).getN());
  }

  /** Reads a PEM public key, and returns its SubjectPublicKeyInfo. */
  public static Bytes parsePublic(String pem) {
    Matcher block = PUBLIC_PEM.matcher(pem);
    if (!block.find()) {
      throw new IllegalArgumentException("expected a BEGIN PUBLIC KEY block");
    }
    try {
      PublicKey key =
          KeyFactory.getInstance("EC")
              .generatePublic(
                  new X509EncodedKeySpec(Base64.getMimeDecoder().decode(block.group(1))));
      if (isOnCurve((ECKey) key)) {
        return info(key);
      }
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      // Reported below.
    }
    throw new IllegalArgumentException("the key is damaged, or not an ECDSA P-256 key");
  }

  /** The SubjectPublicKeyInfo, which is how the RPKI carries a router key. */
  public static Bytes info(PublicKey key) {
    byte[] encoded = key.getEncoded();
    return Bytes.copyOf(encoded, 0, encoded.length);
  }
}
