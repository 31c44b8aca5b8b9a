package org.pathproof.agent;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.IpAddress;
import org.pathproof.net.Pem;
import org.pathproof.rpki.sources.RpkiInputs;
import org.pathproof.rpki.sources.RpkiStatus;
import org.pathproof.rpki.sources.RpkiView;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrServer;

/** Brings the RPKI in, and serves each router's feed and the real data over RTR. */
final class Feeds {
  private final List<Router> routers;
  private final List<RtrServer> servers = new ArrayList<>();
  private final @Nullable RtrCache realData;
  private final RpkiInputs rpki;

  Feeds(Config config, List<Router> routers, EventLoopGroup group, Parts parts) throws IOException {
    this.routers = routers;
    Config.RealData serve = config.realData();
    realData =
        serve == null
            ? null
            : new RtrCache(
                "real data", parts.eventLoops("real-data", 1).next(), serve.rtr().settings());
    rpki =
        parts.own(
            new RpkiInputs(
                config.rpki(), () -> parts.eventLoops("upstream", 1), this::rpkiChanged));
    serveRouters(group, parts);
    if (serve != null) {
      Map<IpAddress, RtrCache> clients = new HashMap<>();
      serve.clients().forEach(client -> clients.put(client, requireNonNull(realData)));
      parts.own(listen(group, serve.rtr(), clients));
    }
  }

  private void rpkiChanged(RpkiView view) {
    routers.forEach(router -> router.setRpki(view));
    if (realData != null) {
      realData.setOthers(view.data().aspas(), view.data().routerKeys());
      realData.load(view.data().vrps());
    }
  }

  private void serveRouters(EventLoopGroup group, Parts parts) throws IOException {
    Map<InetSocketAddress, Map<IpAddress, RtrCache>> caches = new LinkedHashMap<>();
    Map<InetSocketAddress, RouterConfig.Rtr> listeners = new HashMap<>();
    for (Router router : routers) {
      RouterConfig.Rtr rtr = router.config().rtr();
      if (rtr != null) {
        listeners.put(rtr.listen(), rtr);
        caches
            .computeIfAbsent(rtr.listen(), key -> new HashMap<>())
            .put(router.config().address(), requireNonNull(router.cache()));
      }
    }
    for (var entry : caches.entrySet()) {
      servers.add(
          parts.own(
              listen(group, requireNonNull(listeners.get(entry.getKey())), entry.getValue())));
    }
  }

  private static RtrServer listen(
      EventLoopGroup group, RouterConfig.Rtr rtr, Map<IpAddress, RtrCache> caches)
      throws IOException {
    RouterConfig.Tls tls = rtr.tls();
    return tls == null
        ? RtrServer.start(group, rtr.listen(), caches)
        : RtrServer.start(
            group,
            rtr.listen(),
            caches,
            SslContextBuilder.forServer(Pem.privateKey(tls.key()), Pem.certificates(tls.cert()))
                .sslProvider(SslProvider.JDK)
                .build());
  }

  RpkiStatus rpki() {
    return rpki.status();
  }

  boolean isReady() {
    return rpki.status().ready()
        && (realData == null || realData.status().ready())
        && routers.stream().allMatch(Router::isReady);
  }

  /** The latest stranger that tried to fetch a router's feed. */
  @Nullable IpAddress lastRefused() {
    return servers.stream()
        .map(RtrServer::lastRefused)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
