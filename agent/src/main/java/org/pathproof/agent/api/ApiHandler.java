package org.pathproof.agent.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.IdleStateEvent;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.pathproof.agent.json.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One HTTP connection. Its {@link RequestQueue} brings one request at a time. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
final class ApiHandler extends SimpleChannelInboundHandler<HttpRequest> {
  private static final Logger LOG = LoggerFactory.getLogger(ApiHandler.class);

  private final Endpoints endpoints;
  private final Access access;
  private boolean keepAlive;

  ApiHandler(Endpoints endpoints, Access access) {
    this.endpoints = endpoints;
    this.access = access;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
    keepAlive =
        request.decoderResult().isSuccess()
            && request.protocolVersion().equals(HttpVersion.HTTP_1_1)
            && HttpUtil.isKeepAlive(request);
    try {
      dispatch(context, request);
    } catch (RuntimeException e) {
      refuse(context, e);
    }
  }

  private void dispatch(ChannelHandlerContext context, HttpRequest request) {
    if (request.decoderResult().isFailure()) {
      throw new ApiException(400, "not a valid HTTP request, or one with too long a line");
    }
    QueryStringDecoder uri = new QueryStringDecoder(request.uri());
    if (uri.rawPath().equals(ApiRoutes.READY)) {
      // The API is the last listener to start.
      boolean ready = endpoints.isReady();
      send(context, ready ? 200 : 503, Json.object().put("ready", ready));
      return;
    }
    access.check(request);
    Query query;
    try {
      query = new Query(uri.parameters());
    } catch (IllegalArgumentException e) {
      throw new ApiException(400, "the query has a bad percent escape");
    }
    ApiRoutes.Answer answer =
        ApiRoutes.find(request.method(), uri.rawPath()).endpoint().apply(endpoints, query);
    if (answer instanceof ApiRoutes.Whole whole) {
      sendWhenDone(context, whole.body());
    } else if (answer instanceof ApiRoutes.Streamed streamed) {
      HttpResponse head = head(200);
      HttpUtil.setTransferEncodingChunked(
          head, request.protocolVersion().equals(HttpVersion.HTTP_1_1));
      context.write(head);
      stream(context, streamed.listing());
    }
  }

  private void sendWhenDone(ChannelHandlerContext context, CompletableFuture<JsonNode> answer) {
    answer.whenCompleteAsync(
        (body, failure) -> {
          if (failure == null) {
            send(context, 200, body);
          } else {
            refuse(context, Objects.requireNonNullElse(failure.getCause(), failure));
          }
        },
        context.executor());
  }

  /**
   * Asks for the next piece only when the last has been written, so a slow reader costs nothing.
   */
  private void stream(ChannelHandlerContext context, RouteListing listing) {
    if (!listing.hasNext()) {
      finish(context, LastHttpContent.EMPTY_LAST_CONTENT);
      return;
    }
    listing
        .next(context.executor())
        .whenComplete(
            (piece, failure) -> {
              if (failure != null) {
                context.close();
                return;
              }
              context
                  .writeAndFlush(
                      new DefaultHttpContent(Unpooled.wrappedBuffer(piece.getBytes(UTF_8))))
                  .addListener(
                      written -> {
                        if (written.isSuccess()) {
                          stream(context, listing);
                        }
                      });
            });
  }

  private void refuse(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof ApiException refusal) {
      send(context, refusal.status, Json.object().put("error", refusal.getMessage()));
    } else {
      LOG.error("API: internal error", cause);
      send(context, 500, Json.object().put("error", "internal error; see the agent's log"));
    }
  }

  private void send(ChannelHandlerContext context, int status, JsonNode body) {
    byte[] bytes = (body + "\n").getBytes(UTF_8);
    HttpResponse head = head(status);
    HttpUtil.setContentLength(head, bytes.length);
    context.write(head);
    finish(context, new DefaultLastHttpContent(Unpooled.wrappedBuffer(bytes)));
  }

  private HttpResponse head(int status) {
    HttpResponse head =
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status));
    head.headers()
        .set(HttpHeaderNames.CONTENT_TYPE, "application/json")
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set("x-content-type-options", "nosniff");
    if (status == 401) {
      head.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
    }
    HttpUtil.setKeepAlive(head, keepAlive);
    return head;
  }

  private void finish(ChannelHandlerContext context, LastHttpContent last) {
    context
        .writeAndFlush(last)
        .addListener(
            keepAlive
                ? (ChannelFutureListener) written -> RequestQueue.answered(context)
                : ChannelFutureListener.CLOSE);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof IdleStateEvent) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("API connection failed", cause);
    context.close();
  }
}
