package org.pathproof.api;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Agent;
import org.pathproof.agent.Router;
import org.pathproof.config.ConfigException;
import org.pathproof.model.Text;

/** The parameters of a request. */
final class Query {
  private final Map<String, List<String>> parameters;

  Query(Map<String, List<String>> parameters) {
    this.parameters = parameters;
  }

  /** A misspelt filter must not quietly select everything. */
  Query allow(String... names) {
    for (String name : parameters.keySet()) {
      if (!List.of(names).contains(name)) {
        throw new ApiException(
            400,
            "unknown parameter "
                + Text.quoted(name)
                + "; this call takes "
                + (names.length == 0 ? "none" : String.join(", ", names)));
      }
    }
    return this;
  }

  <T> @Nullable T optional(String name, Function<String, T> parser) {
    List<String> values = parameters.getOrDefault(name, List.of());
    if (values.size() > 1) {
      throw new ApiException(400, name + ": given more than once");
    }
    try {
      return values.isEmpty() ? null : parser.apply(values.get(0));
    } catch (IllegalArgumentException e) {
      throw new ApiException(400, name + ": " + e.getMessage());
    }
  }

  boolean has(String name) {
    return parameters.containsKey(name);
  }

  <T> T or(String name, T fallback, Function<String, T> parser) {
    T value = optional(name, parser);
    return value != null ? value : fallback;
  }

  <T> T required(String name, Function<String, T> parser) {
    T value = optional(name, parser);
    if (value == null) {
      throw new ApiException(400, "the parameter '" + name + "' is missing");
    }
    return value;
  }

  /** The router that the request names, or all. */
  List<Router> routers(Agent agent) {
    String name = optional("router", Function.identity());
    if (name == null) {
      return agent.routers();
    }
    try {
      return List.of(
          agent.routers().get(agent.config().routers().indexOf(agent.config().router(name))));
    } catch (ConfigException e) {
      throw new ApiException(400, String.valueOf(e.getMessage()));
    }
  }
}
