package org.pathproof.rpki.rp;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import net.ripe.ipresource.ImmutableResourceSet;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.Cert;
import org.pathproof.rpki.object.Crl;
import org.pathproof.rpki.object.Statement;
import org.pathproof.rpki.object.Statements;

/** Validates one trust anchor's tree, breadth first, so that a limit cuts off the deepest CAs. */
final class TreeWalk {
  private final PublicationPoints points;
  private final Findings findings;
  private final String rpvOid;
  private final Limits limits;
  private final BooleanSupplier stopped;
  private final Deque<Issuer> waiting = new ArrayDeque<>();
  private final Set<List<Object>> seen = new HashSet<>();

  TreeWalk(PublicationPoints points, String rpvOid, Limits limits, BooleanSupplier stopped) {
    this.points = points;
    this.findings = points.findings();
    this.rpvOid = rpvOid;
    this.limits = limits;
    this.stopped = stopped;
  }

  /** Whether the anchor gave a tree. */
  boolean walk(Issuer anchor) throws IOException {
    enqueue(anchor);
    if (!visit(waiting.remove())) {
      return false;
    }
    while (!waiting.isEmpty() && !stopped.getAsBoolean()) {
      Issuer ca = waiting.remove();
      try {
        visit(ca);
      } catch (IOException | RuntimeException e) {
        findings.problem(ca.cert().manifest(), e);
      }
    }
    return !stopped.getAsBoolean();
  }

  private boolean visit(Issuer ca) throws IOException {
    PublicationPoints.Point point = points.open(ca).orElse(null);
    if (point == null) {
      return false;
    }
    Instant until =
        Collections.min(List.of(ca.vouchedUntil(), ca.cert().notAfter(), point.expiry()));
    for (Map.Entry<String, String> file : point.manifest().files().entrySet()) {
      try {
        accept(ca, point.crl(), until, file.getKey(), points.cache().get(file.getValue()));
      } catch (IOException | RuntimeException e) {
        findings.problem(ca.cert().repository().resolve(file.getKey()), e);
      }
    }
    return true;
  }

  private void accept(Issuer ca, Crl crl, Instant until, String name, byte[] content)
      throws BadObjectException {
    if (name.endsWith(".cer")) {
      Cert cert = Cert.decode(content);
      ImmutableResourceSet resources = ca.validate(cert, crl, points.now());
      if (cert.isCa()) {
        enqueue(new Issuer(cert, resources, ca.depth() + 1, until));
      } else {
        findings.add(Statements.router(cert), until);
      }
      return;
    }
    Optional<Statement> statement = Statements.decode(name, content, rpvOid);
    if (statement.isPresent()) {
      ca.validate(statement.get().cert(), crl, points.now());
      findings.add(statement.get(), until);
    }
  }

  private void enqueue(Issuer ca) throws BadObjectException {
    check(
        ca.depth() <= Limits.CHAIN_DEPTH,
        "the chain exceeds the limit of " + Limits.CHAIN_DEPTH + " CAs");
    check(
        seen.size() < limits.casPerAnchor(),
        "the tree exceeds the limit of " + limits.casPerAnchor() + " CAs");
    // Anyone can certify another CA's key, so the key alone must not make the real one a repeat.
    Cert cert = ca.cert();
    check(
        seen.add(
            List.of(
                cert.keyId(),
                cert.x509().getSubjectX500Principal(),
                cert.repository(),
                cert.manifest(),
                cert.notification(),
                ca.resources())),
        "this CA is already in the tree");
    waiting.add(ca);
  }
}
