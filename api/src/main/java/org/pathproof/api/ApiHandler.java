package org.pathproof.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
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
import io.netty.handler.timeout.IdleStateEvent;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.pathproof.api.web.Page;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One HTTP connection. Its {@link RequestQueue} brings one request at a time. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
final class ApiHandler extends SimpleChannelInboundHandler<HttpRequest> {
  private static final Logger LOG = LoggerFactory.getLogger(ApiHandler.class);

  private static final Set<Integer> WORTH_RETRYING = Set.of(429, 503);

  private final Dispatcher dispatcher;
  private final ApiLimits limits;
  private final Semaphore listings;
  private final Connections connections;
  private @Nullable ApiException standingRefusal;
  private boolean keepAlive;
  private boolean isListing;

  ApiHandler(Dispatcher dispatcher, ApiLimits limits, Semaphore listings, Connections connections) {
    this.connections = connections;
    this.dispatcher = dispatcher;
    this.limits = limits;
    this.listings = listings;
  }

  /** Answers the first request with this, and closes the connection. */
  void refuseAll(ApiException refusal) {
    standingRefusal = refusal;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
    Throwable fault = request.decoderResult().cause();
    ApiException refusal =
        standingRefusal != null || fault == null ? standingRefusal : malformed(fault);
    keepAlive =
        refusal == null
            && request.protocolVersion().equals(HttpVersion.HTTP_1_1)
            && HttpUtil.isKeepAlive(request);
    if (refusal != null) {
      refuse(context, refusal);
      return;
    }
    try {
      ApiRoutes.Answer answer = dispatcher.answer(request);
      if (answer instanceof ApiRoutes.Whole whole) {
        sendWhenDone(context, inTime(whole.reply()));
      } else if (answer instanceof ApiRoutes.Lasting lasting) {
        keepAlive = false;
        connections.keepUntilAnswered(context.channel());
        sendWhenDone(context, lasting.begin().get());
      } else if (answer instanceof ApiRoutes.Streamed streamed) {
        startListing(context, request, streamed.listing());
      }
    } catch (RuntimeException e) {
      refuse(context, e);
    }
  }

  private static ApiException malformed(Throwable fault) {
    if (fault instanceof ApiException refusal) {
      return refusal;
    }
    return new ApiException(
        400,
        fault instanceof TooLongFrameException
            ? "a request may have a line of "
                + ApiLimits.LINE_BYTES
                + " bytes, and headers of "
                + ApiLimits.HEADER_BYTES
            : "not a valid HTTP request");
  }

  private <T> CompletableFuture<T> inTime(CompletableFuture<T> answer) {
    return answer.orTimeout(limits.answer().toMillis(), TimeUnit.MILLISECONDS);
  }

  private void sendWhenDone(ChannelHandlerContext context, CompletableFuture<Reply> answer) {
    answer.whenCompleteAsync(
        (reply, failure) -> {
          if (failure == null) {
            send(context, reply);
          } else {
            refuse(context, Objects.requireNonNullElse(failure.getCause(), failure));
          }
        },
        context.executor());
  }

  private void startListing(
      ChannelHandlerContext context, HttpRequest request, RouteListing listing) {
    if (!listings.tryAcquire()) {
      throw new ApiException(
          429,
          limits.listings()
              + " listings of routes are under way, which is the limit; try again later");
    }
    isListing = true;
    HttpResponse head = head(200, Reply.JSON);
    HttpUtil.setTransferEncodingChunked(
        head, request.protocolVersion().equals(HttpVersion.HTTP_1_1));
    context.write(head);
    stream(context, listing);
  }

  private void endListing() {
    if (isListing) {
      isListing = false;
      listings.release();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    endListing();
  }

  /**
   * Asks for the next piece only when the last has been written, so a slow reader costs nothing.
   */
  private void stream(ChannelHandlerContext context, RouteListing listing) {
    if (!listing.hasNext()) {
      endListing();
      finish(context, LastHttpContent.EMPTY_LAST_CONTENT);
      return;
    }
    inTime(listing.next(context.executor()))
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
      send(context, Reply.error(refusal.status, refusal.getMessage()));
    } else if (cause instanceof RejectedExecutionException) {
      send(context, Reply.error(503, cause.getMessage()));
    } else if (cause instanceof TimeoutException) {
      send(
          context,
          Reply.error(
              503,
              "the agent found no answer within "
                  + limits.answer().toSeconds()
                  + " s; a change that was asked for may still take effect"));
    } else {
      LOG.error("API: internal error", cause);
      send(context, Reply.error(500, "internal error; see the agent's log"));
    }
  }

  private void send(ChannelHandlerContext context, Reply reply) {
    byte[] bytes = reply.text().getBytes(UTF_8);
    HttpResponse head = head(reply.status(), reply.type());
    HttpUtil.setContentLength(head, bytes.length);
    context.write(head);
    finish(context, new DefaultLastHttpContent(Unpooled.wrappedBuffer(bytes)));
  }

  private HttpResponse head(int status, String type) {
    HttpResponse head =
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status));
    head.headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set("x-content-type-options", "nosniff")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, Page.CONTENT_SECURITY_POLICY)
        .set("cross-origin-resource-policy", "same-origin")
        .set("referrer-policy", "no-referrer");
    if (WORTH_RETRYING.contains(status)) {
      head.headers().set(HttpHeaderNames.RETRY_AFTER, 1);
    }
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
