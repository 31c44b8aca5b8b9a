package org.pathproof.api;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import java.util.regex.Pattern;

/** Decides who may make a request. */
final class Access {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]+)?");

  private final ApiToken token;
  private final ApiToken readToken;
  private final boolean onLoopback;

  Access(ApiToken token, boolean onLoopback) {
    this.token = token;
    this.readToken = token.forReading();
    this.onLoopback = onLoopback;
  }

  void check(HttpRequest request) {
    HttpHeaders headers = request.headers();
    if (isFromAnotherSite(headers)) {
      throw new ApiException(403, "the API does not answer other sites' pages");
    }
    String authorization = headers.get(HttpHeaderNames.AUTHORIZATION);
    boolean reads = request.method().equals(HttpMethod.GET);
    if (token.accepts(authorization)) {
      return;
    }
    if (readToken.accepts(authorization)) {
      if (!reads) {
        throw new ApiException(
            403, "this token can only read; use the agent's " + ApiToken.FILE_NAME);
      }
      return;
    }
    if (!onLoopback || !reads) {
      throw new ApiException(
          401,
          "this call needs the header 'Authorization: Bearer TOKEN', with the token in the agent's"
              + " state folder");
    }
    // A web page can reach loopback under a name of its own, by DNS rebinding.
    if (!headers.getAll(HttpHeaderNames.HOST).stream().allMatch(LOOPBACK_HOST.asMatchPredicate())) {
      throw new ApiException(
          403, "without the token, the API answers only to a loopback address or localhost");
    }
  }

  /** An image or a script that a page embeds comes without an origin, but with Sec-Fetch-Site. */
  private static boolean isFromAnotherSite(HttpHeaders headers) {
    String host = headers.get(HttpHeaderNames.HOST);
    String origin = headers.get(HttpHeaderNames.ORIGIN);
    if (origin != null) {
      return !origin.equalsIgnoreCase("http://" + host)
          && !origin.equalsIgnoreCase("https://" + host);
    }
    return headers.get("sec-fetch-site", "").endsWith("-site")
        && !headers.get("sec-fetch-dest", "").equals("document");
  }
}
