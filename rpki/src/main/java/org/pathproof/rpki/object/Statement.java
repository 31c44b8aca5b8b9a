package org.pathproof.rpki.object;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pathproof.model.Aspa;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Rpv;
import org.pathproof.model.Vrp;

/** What one ROA, RPV, ASPA or router certificate says, and the certificate that vouches for it. */
public record Statement(
    Cert cert, List<Vrp> vrps, List<Rpv> rpvs, List<Aspa> aspas, List<RouterKey> routerKeys) {
  /** One line for each record. */
  public List<String> lines() {
    return lines(vrps, rpvs, aspas, routerKeys);
  }

  public static List<String> lines(
      Collection<Vrp> vrps,
      Collection<Rpv> rpvs,
      Collection<Aspa> aspas,
      Collection<RouterKey> keys) {
    return Stream.of(
            rpvs.stream()
                .map(
                    r ->
                        "RPV "
                            + new PrefixRange(r.prefix(), r.maxLength())
                            + " validator "
                            + r.validator()),
            vrps.stream()
                .map(v -> "ROA " + new PrefixRange(v.prefix(), v.maxLength()) + " AS" + v.asn()),
            aspas.stream()
                .map(
                    a ->
                        "ASPA AS"
                            + a.customer()
                            + " providers"
                            + a.providers().stream()
                                .map(p -> " AS" + p)
                                .collect(Collectors.joining())),
            keys.stream().map(k -> "router AS" + k.asn() + " key " + k.ski()))
        .flatMap(Stream::sorted)
        .toList();
  }
}
