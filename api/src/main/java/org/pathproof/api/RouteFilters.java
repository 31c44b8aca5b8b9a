package org.pathproof.api;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.pathproof.config.Values;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.Text;
import org.pathproof.model.View;
import org.pathproof.policy.report.RouteQuery;

/** The parameters that select routes, for a listing and for a search. */
final class RouteFilters {
  private static final List<String> NAMES =
      List.of(
          "state",
          "prefix",
          "within",
          "covering",
          "as",
          "origin",
          "router",
          "peer",
          "view",
          "steered");

  private RouteFilters() {}

  /** {@code others}: further parameters that the call takes. */
  static RouteQuery read(Query query, String... others) {
    query.allow(Stream.concat(NAMES.stream(), Stream.of(others)).toArray(String[]::new));
    if (query.has("prefix") && query.has("within")) {
      throw new ApiException(400, "give either prefix or within, not both");
    }
    if (query.has("covering") && (query.has("prefix") || query.has("within"))) {
      throw new ApiException(400, "covering does not go with prefix or within");
    }
    RouteQuery.Match match =
        query.has("prefix")
            ? RouteQuery.Match.EXACT
            : query.has("covering") ? RouteQuery.Match.COVERING : RouteQuery.Match.WITHIN;
    Prefix prefix =
        switch (match) {
          case EXACT -> query.required("prefix", Prefix::parse);
          case COVERING -> query.required("covering", JournalCall::prefixOrAddress);
          case WITHIN -> query.optional("within", Prefix::parse);
        };
    return new RouteQuery(
        prefix,
        match,
        query.optional("state", Values.choice(State.class)),
        query.optional("peer", IpAddress::parse),
        query.optional("view", RouteFilters::views),
        query.optional("as", Values::asn),
        query.optional("origin", Values::asn),
        query.has("steered") && query.required("steered", RouteFilters::onlyTrue));
  }

  private static boolean onlyTrue(String text) {
    if (!text.equals("true")) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not allowed; give true, or leave it out");
    }
    return true;
  }

  private static Set<View> views(String text) {
    try {
      return text.equalsIgnoreCase("all")
          ? EnumSet.allOf(View.class)
          : Set.of(Values.choice(View.class).apply(text));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + ", all", e);
    }
  }
}
