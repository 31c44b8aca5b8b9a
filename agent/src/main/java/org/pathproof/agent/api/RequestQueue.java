package org.pathproof.agent.api;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Hands on one whole request at a time, and stops reading while it is being answered. No call takes
 * a body, so bodies are dropped.
 */
final class RequestQueue extends SimpleChannelInboundHandler<HttpObject> {
  private final Queue<HttpRequest> waiting = new ArrayDeque<>();
  private @Nullable HttpRequest arriving;
  private boolean answering;

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    if (part instanceof HttpRequest head) {
      arriving =
          new DefaultHttpRequest(head.protocolVersion(), head.method(), head.uri(), head.headers());
    }
    if (arriving != null && (part instanceof LastHttpContent || part.decoderResult().isFailure())) {
      arriving.setDecoderResult(part.decoderResult());
      waiting.add(arriving);
      arriving = null;
      if (!answering) {
        next(context);
      }
    }
  }

  /** The last request has been answered. */
  static void answered(ChannelHandlerContext handler) {
    ChannelHandlerContext context = handler.pipeline().context(RequestQueue.class);
    if (context != null) {
      ((RequestQueue) context.handler()).next(context);
    }
  }

  private void next(ChannelHandlerContext context) {
    HttpRequest request = waiting.poll();
    answering = request != null;
    context.channel().config().setAutoRead(!answering);
    if (request != null) {
      context.fireChannelRead(request);
    }
  }
}
