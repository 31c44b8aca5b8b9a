package org.pathproof.policy.verdict;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.PrefixTrie;
import org.pathproof.model.Rpv;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.RouterSettings;
import org.pathproof.policy.table.Route;

/** Finds out whether a route is to be probed, and which way; and if not, why not. */
public final class Requests {
  private RouterSettings router;
  private Map<Prefix, IpAddress> targets;
  private Set<Rpv> rpvs = Set.of();
  private PrefixTrie<List<Rpv>> rpvsByPrefix = new PrefixTrie<>();

  Requests(PolicySettings settings) {
    reconfigure(settings);
  }

  void reconfigure(PolicySettings settings) {
    router = settings.router();
    targets = settings.targets();
  }

  /** Returns the prefixes of the entries that came or went. */
  List<Prefix> setRpvs(Set<Rpv> entries) {
    List<Prefix> changed =
        Stream.concat(
                entries.stream().filter(entry -> !rpvs.contains(entry)),
                rpvs.stream().filter(entry -> !entries.contains(entry)))
            .map(Rpv::prefix)
            .toList();
    rpvs = entries;
    rpvsByPrefix = new PrefixTrie<>();
    entries.stream().collect(Collectors.groupingBy(Rpv::prefix)).forEach(rpvsByPrefix::put);
    return changed;
  }

  /** The most specific entry wins, and then the lowest address. */
  private @Nullable IpAddress signedValidator(Prefix route) {
    if (rpvs.isEmpty()) {
      return null;
    }
    return rpvsByPrefix.covering(route).stream()
        .flatMap(List::stream)
        .filter(entry -> entry.appliesTo(route) && entry.validator().isOrdinaryUnicast())
        .min(
            Comparator.comparingInt((Rpv entry) -> -entry.prefix().length())
                .thenComparing(Rpv::validator))
        .map(Rpv::validator)
        .orElse(null);
  }

  /** A quick test that is true for every route with a request. */
  boolean mayApply(Prefix prefix, PathAttributes attributes) {
    return ValidatorCommunities.flagged(attributes)
        || (!targets.isEmpty() && targets.containsKey(prefix))
        || signedValidator(prefix) != null;
  }

  @Nullable CheckRequest of(Route route) {
    return obstacle(route) == null ? strongest(route) : null;
  }

  private @Nullable CheckRequest strongest(Route route) {
    Prefix prefix = route.prefix();
    IpAddress signed = signedValidator(prefix);
    if (signed != null) {
      return new CheckRequest(CheckRequest.Source.RPV, signed);
    }
    for (IpAddress candidate :
        ValidatorCommunities.candidates(route.attributes(), prefix.family())) {
      if (unfit(candidate, prefix) == null) {
        return new CheckRequest(CheckRequest.Source.COMMUNITY, candidate);
      }
    }
    IpAddress target = targets.get(prefix);
    return target == null ? null : new CheckRequest(CheckRequest.Source.TARGET, target);
  }

  /** The way that the probe for a route with a request must leave. */
  Egress egress(Route route) {
    IpAddress nextHop = requireNonNull(route.attributes().nextHop());
    Egress relay = router.relays().get(nextHop);
    if (relay != null && nextHop.family() == route.prefix().family()) {
      return relay;
    }
    IpAddress linkAddress = nextHop.isLinkLocal() ? route.neighbor().localAddress() : null;
    NeighborSettings settings = router.neighbor(route.neighbor().peer());
    if (settings == null) {
      return new Egress(nextHop, linkAddress, null, null);
    }
    IpAddress source = settings.source();
    return new Egress(
        nextHop,
        linkAddress,
        settings.device(),
        source != null && source.family() == route.prefix().family() ? source : null);
  }

  /** Why an address cannot be the validator of a prefix; null if it can. */
  public static @Nullable String unfit(IpAddress validator, Prefix prefix) {
    if (!prefix.contains(validator)) {
      return "validator " + validator + " is outside the prefix " + prefix;
    }
    return validator.isOrdinaryUnicast()
        ? null
        : "validator " + validator + " is not an ordinary unicast address";
  }

  private @Nullable String obstacle(Route route) {
    IpAddress nextHop = route.attributes().nextHop();
    if (route.view() != route.neighbor().checkedView()) {
      return "this view is not the one that is checked";
    }
    if (!route.neighbor().peer().inDefaultInstance()) {
      return "routes in a VRF are not checked";
    }
    if (route.attributes().asPath().passesThrough(router.asn())) {
      // The pre-policy view shows such routes, and a probe could loop back out through this router.
      return "the AS path loops through our own AS";
    }
    return nextHop == null || nextHop.isUnspecified()
        ? "the route has no next hop to probe through"
        : null;
  }

  String whyNot(Route route) {
    if (!mayApply(route.prefix(), route.attributes())) {
      return "nobody asks for a check";
    }
    String obstacle = obstacle(route);
    if (obstacle != null) {
      return obstacle;
    }
    if (strongest(route) != null) {
      return "its check is about to start";
    }
    List<IpAddress> candidates =
        ValidatorCommunities.candidates(route.attributes(), route.prefix().family());
    return candidates.isEmpty()
        ? "the communities do not make up a whole " + route.prefix().family() + " validator address"
        : requireNonNull(unfit(candidates.get(0), route.prefix()));
  }
}
