package org.pathproof.agent.api;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import java.util.regex.Pattern;

/** Decides who may make a request. */
final class Access {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]+)?");

  private final ApiToken token;
  private final boolean onLoopback;

  Access(ApiToken token, boolean onLoopback) {
    this.token = token;
    this.onLoopback = onLoopback;
  }

  void check(HttpRequest request) {
    if (token.accepts(request.headers().get(HttpHeaderNames.AUTHORIZATION))) {
      return;
    }
    if (!onLoopback || !request.method().equals(HttpMethod.GET)) {
      throw new ApiException(
          401,
          "this call needs the header 'Authorization: Bearer TOKEN', with the token in the agent's"
              + " state folder");
    }
    // A web page can reach loopback under a name of its own, by DNS rebinding.
    String host = request.headers().get(HttpHeaderNames.HOST);
    String origin = request.headers().get(HttpHeaderNames.ORIGIN);
    if ((host != null && !LOOPBACK_HOST.matcher(host).matches())
        || (origin != null && !origin.equals("http://" + host))) {
      throw new ApiException(
          403,
          "without the token, the API answers only to a loopback address or localhost, and not to"
              + " other sites' pages");
    }
  }
}
