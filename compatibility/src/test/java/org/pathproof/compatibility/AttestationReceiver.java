package org.pathproof.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import org.pathproof.lab.Network;
import org.pathproof.testkit.Octets;

/** The customer's side of version 1 of the attestation protocol, written from its description. */
final class AttestationReceiver implements AutoCloseable {
  private static final int COMPLETE_AND_READY = 3;
  private static final int SIGNATURE_BYTES = 64;

  private final Process connection;
  private final PublicKey key;
  private final byte[] hello;

  AttestationReceiver(Network net, long asn) throws IOException, GeneralSecurityException {
    String pem = net.edge().run("grep -v -- ----- " + Release.ETC + "/keys/as.pub");
    key =
        KeyFactory.getInstance("EC")
            .generatePublic(new X509EncodedKeySpec(Base64.getMimeDecoder().decode(pem)));
    hello = new Octets().u32(asn).u64(1).u64(2).toArray();
    connection =
        new ProcessBuilder(
                net.customer()
                    .command("exec timeout 45 openssl s_client -quiet -tls1_3 192.0.2.9:9324"))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    connection
        .getOutputStream()
        .write(new Octets().u32(2L + hello.length).u8(1).u8(1).bytes(hello).toArray());
    connection.getOutputStream().flush();
  }

  /** The entries of all batches, up to one that says that they are complete. Each is verified. */
  byte[] entriesUntilReady(long signer) throws IOException, GeneralSecurityException {
    DataInputStream in = new DataInputStream(connection.getInputStream());
    Octets entries = new Octets();
    for (long sequence = 0; ; sequence++) {
      byte[] batch = in.readNBytes(in.readInt());
      byte[] head =
          new Octets().u8(1).u8(2).u8(batch[2]).u32(signer).bytes(hello).u64(sequence).toArray();
      assertThat(batch).startsWith(head);
      assertThat(Instant.ofEpochMilli(ByteBuffer.wrap(batch).getLong(head.length)))
          .isBetween(Instant.now(), Instant.now().plus(Duration.ofDays(1)));

      int end = batch.length - SIGNATURE_BYTES;
      Signature signature = Signature.getInstance("SHA256withECDSAinP1363Format");
      signature.initVerify(key);
      signature.update("pathproof attestation\0".getBytes(UTF_8));
      signature.update(batch, 0, end);
      assertThat(signature.verify(batch, end, SIGNATURE_BYTES)).as("the signature").isTrue();

      entries.bytes(Arrays.copyOfRange(batch, head.length + Long.BYTES, end));
      if (batch[2] == COMPLETE_AND_READY) {
        return entries.toArray();
      }
    }
  }

  @Override
  public void close() {
    connection.descendants().forEach(ProcessHandle::destroy);
  }
}
