package org.pathproof.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Runs in a node, and prints the body of each request on a line of its own. */
public final class WebhookSink {
  public static final String URL = "http://127.0.0.1:8099/hook";

  private WebhookSink() {}

  public static void start(Node node) {
    node.run(
        "start-service webhook listening \"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 -cp '"
            + Checkout.file("containerlab/target/classes")
            + "' "
            + "'"
            + Server.class.getName()
            + "'");
  }

  public static JsonNode received(Node node) {
    return node.json("echo \"[$(grep '^{' /var/log/webhook.log | paste -sd,)]\"");
  }

  /** A class of its own, since the node has only the JDK on its class path. */
  static final class Server {
    private Server() {}

    public static void main(String[] args) throws IOException {
      HttpServer server =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 8099), 0);
      server.createContext(
          "/",
          exchange -> {
            System.out.println(
                new String(exchange.getRequestBody().readAllBytes(), UTF_8).replace("\n", ""));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
          });
      server.start();
      System.out.println("listening");
    }
  }
}
