package org.pathproof.api;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.DecoderResult;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Hands on one whole request at a time, and stops reading while it is being answered. No call takes
 * a body, so bodies are dropped. A request that breaks a limit is handed on as one that failed.
 */
final class RequestQueue extends SimpleChannelInboundHandler<HttpObject> {
  private final ApiLimits limits;
  private final Queue<HttpRequest> waiting = new ArrayDeque<>();
  private @Nullable HttpRequest arriving;
  private long bodyBytes;
  private boolean answering;

  /** It runs from the last answer, so that a trickle of bytes cannot put it off. */
  private @Nullable Future<?> deadline;

  RequestQueue(ApiLimits limits) {
    this.limits = limits;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    expect(
        context,
        limits.firstRequest(),
        () -> {
          HttpRequest late = new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, "/");
          late.setDecoderResult(
              DecoderResult.failure(
                  new ApiException(
                      408,
                      "a request must come within "
                          + limits.firstRequest().toSeconds()
                          + " s of connecting")));
          add(context, late);
        });
    context.fireChannelActive();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    stopExpecting();
    context.fireChannelInactive();
  }

  private void expect(ChannelHandlerContext context, Duration within, Runnable otherwise) {
    deadline = context.executor().schedule(otherwise, within.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void stopExpecting() {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    DecoderResult result = part.decoderResult();
    long declaredBytes = 0;
    if (part instanceof HttpRequest head) {
      arriving =
          new DefaultHttpRequest(head.protocolVersion(), head.method(), head.uri(), head.headers());
      declaredBytes = result.isSuccess() ? HttpUtil.getContentLength(head, 0L) : 0;
      bodyBytes = 0;
    }
    if (part instanceof HttpContent content) {
      bodyBytes += content.content().readableBytes();
    }
    if (Math.max(declaredBytes, bodyBytes) > ApiLimits.BODY_BYTES) {
      result =
          DecoderResult.failure(
              new ApiException(
                  413, "the body is over " + ApiLimits.BODY_BYTES + " bytes; no call takes one"));
    }
    HttpRequest request = arriving;
    if (request != null && (part instanceof LastHttpContent || result.isFailure())) {
      request.setDecoderResult(result);
      arriving = null;
      add(context, request);
    }
  }

  private void add(ChannelHandlerContext context, HttpRequest request) {
    stopExpecting();
    waiting.add(request);
    if (!answering) {
      next(context);
    }
  }

  /** The last request has been answered. */
  static void answered(ChannelHandlerContext handler) {
    ChannelHandlerContext context = handler.pipeline().context(RequestQueue.class);
    if (context != null && context.channel().isActive()) {
      // Not at once: the stack would grow with each pipelined request.
      context.executor().execute(() -> ((RequestQueue) context.handler()).next(context));
    }
  }

  private void next(ChannelHandlerContext context) {
    HttpRequest request = waiting.poll();
    answering = request != null;
    if (!context.channel().isActive()) {
      return;
    }
    context.channel().config().setAutoRead(!answering);
    if (request != null) {
      context.fireChannelRead(request);
    } else {
      expect(
          context,
          limits.idle(),
          () -> {
            var unused = context.close();
          });
    }
  }
}
