package org.pathproof.bench;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.List;
import org.pathproof.attestation.Entry;
import org.pathproof.attestation.Ledger;
import org.pathproof.attestation.PathClaim;
import org.pathproof.attestation.Vouchers;
import org.pathproof.attestation.wire.Batch;
import org.pathproof.attestation.wire.BatchReader;
import org.pathproof.attestation.wire.BatchWriter;
import org.pathproof.attestation.wire.Hello;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Node;
import org.pathproof.lab.Topology;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.net.NewKeys;
import picocli.CommandLine.Command;

@Command(
    name = "attestation",
    description =
        "Routes signed and verified a second on one thread, beside 'openssl speed ecdsap256'.")
final class AttestationBench implements Runnable {
  @Override
  public void run() {
    try (Lab lab = new Lab(Topology.bare(List.of("edge"), List.of()))) {
      Node node = lab.node("edge");
      System.out.print(
          node.run("taskset -c 0 openssl speed -seconds 3 ecdsap256 2>/dev/null | tail -n 2"));
      System.out.print(
          node.run("taskset -c 0 " + Bench.java(Signer.class).replace("$Signer", "\\$Signer")));
    }
  }

  /** Runs in a Java of its own, with the agent's compiler settings. */
  static final class Signer {
    private static final int RUNS = 5;
    private static final long SIGNER = 65_001;

    private Signer() {}

    public static void main(String[] args) throws IOException, GeneralSecurityException {
      measure("A table of 500,000 routes", 500_000, Integer.MAX_VALUE);
      measure("Batches of 100", 100_000, 100);
      measure("One route a signature", 1_000, 1);
    }

    private static void measure(String name, int routes, int batchSize)
        throws IOException, GeneralSecurityException {
      KeyPair keys = NewKeys.generate();
      Ledger ledger = new Ledger();
      for (int i = 0; i < routes; i++) {
        ledger.put(
            Prefix.of(IpAddress.ipv4(i << 8), 24),
            List.of(
                new PathClaim(
                    AsPath.sequence(SIGNER, 100 + i % 97, 1_000 + i % 991, 10_000 + i / 8),
                    false)));
      }
      Spread signed = new Spread("%,.0f");
      Spread verified = new Spread("%,.0f");
      for (int run = 0; run < RUNS; run++) {
        Hello hello = Hello.fresh(65_002);
        long start = System.nanoTime();
        List<byte[]> batches =
            sign(ledger, new BatchWriter(SIGNER, keys.getPrivate(), hello), batchSize);
        signed.add(1e9 * routes / (System.nanoTime() - start));

        start = System.nanoTime();
        BatchReader reader = new BatchReader(SIGNER, keys.getPublic(), hello);
        Vouchers vouchers = new Vouchers(changed -> {});
        for (byte[] message : batches) {
          Batch batch = reader.read(message, 0);
          vouchers.add(batch.entries(), batch.expiresAt());
        }
        verified.add(1e9 * routes / (System.nanoTime() - start));
        check(ledger, vouchers);
      }
      System.out.println(
          name + ": signed " + signed + ", verified " + verified + " routes a second");
    }

    private static List<byte[]> sign(Ledger ledger, BatchWriter writer, int batchSize)
        throws GeneralSecurityException {
      List<byte[]> batches = new ArrayList<>();
      try (Ledger.Follower follower = ledger.follow()) {
        for (int[] sent = {0}; sent[0] < ledger.size(); ) {
          long end = Math.min(ledger.size(), (long) sent[0] + batchSize);
          batches.add(
              writer.next(
                  () -> {
                    if (sent[0] == end) {
                      return null;
                    }
                    sent[0]++;
                    return follower.poll();
                  },
                  () -> true,
                  1));
        }
      }
      return batches;
    }

    private static void check(Ledger ledger, Vouchers vouchers) {
      try (Ledger.Follower follower = ledger.follow()) {
        for (Entry entry = follower.poll(); entry != null; entry = follower.poll()) {
          if (vouchers.find(entry.prefix(), entry.claims().get(0).path()) == null) {
            throw new IllegalStateException(entry.prefix() + " did not arrive");
          }
        }
      }
    }
  }
}
