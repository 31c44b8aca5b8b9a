package org.pathproof.api;

import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import org.pathproof.api.web.Page;

/** Finds what answers a request, and checks that the client may have it. */
record Dispatcher(Endpoints endpoints, Access access) {
  ApiRoutes.Answer answer(HttpRequest request) {
    // The codec leaves out the body.
    if (request.method().equals(HttpMethod.HEAD)) {
      request.setMethod(HttpMethod.GET);
    }
    QueryStringDecoder uri = new QueryStringDecoder(request.uri());
    Page.File file = request.method().equals(HttpMethod.GET) ? Page.at(uri.rawPath()) : null;
    if (file != null) {
      return ApiRoutes.Whole.of(new Reply(200, file.type(), file.text()));
    }
    if (!ApiRoutes.OPEN.contains(uri.rawPath())) {
      access.check(request);
    }
    Query query;
    try {
      query = new Query(uri.parameters());
    } catch (IllegalArgumentException e) {
      throw new ApiException(400, "the query has a bad percent escape");
    }
    return ApiRoutes.find(request.method(), uri.rawPath()).endpoint().apply(endpoints, query);
  }
}
