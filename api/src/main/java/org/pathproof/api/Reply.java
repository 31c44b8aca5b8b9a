package org.pathproof.api;

import org.jspecify.annotations.Nullable;
import org.pathproof.journal.json.Json;

/** A whole answer. */
record Reply(int status, String type, String text) {
  static final String JSON = "application/json";

  static Reply json(int status, Object body) {
    return new Reply(status, JSON, Json.write(body) + "\n");
  }

  static Reply error(int status, @Nullable String message) {
    return json(status, Json.object().put("error", message));
  }
}
