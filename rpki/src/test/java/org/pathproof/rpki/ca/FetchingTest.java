package org.pathproof.rpki.ca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.rpki.ca.Fixtures.DAY;
import static org.pathproof.rpki.ca.Fixtures.NOW;
import static org.pathproof.rpki.ca.Fixtures.RPV;
import static org.pathproof.rpki.ca.Fixtures.YEAR;
import static org.pathproof.rpki.ca.Fixtures.validate;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.IpAddress;
import org.pathproof.rpki.object.Storage;
import org.pathproof.rpki.rp.Validation;
import org.pathproof.testkit.Requirements;

/** A relying party, started anew for each run, against servers on loopback. */
class FetchingTest {
  @TempDir Path dir;
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final InetAddress loopback = IpAddress.parse("127.0.0.1").toInetAddress();
  private HttpServer web;
  private ServerSocket rsync;
  private CertificateAuthority ca;
  private String rpv;
  private volatile boolean webDown;
  private volatile boolean rsyncUp;
  private volatile String redirect;

  @BeforeEach
  void start() throws IOException {
    web = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    web.createContext("/", this::serve);
    web.start();
    rsync = new ServerSocket(0, 5, loopback);
    new Thread(this::serveRsync).start();
    ca =
        Fixtures.newCa(
            dir,
            "rsync://127.0.0.1:" + rsync.getLocalPort() + "/repo/",
            "http://127.0.0.1:" + web.getAddress().getPort() + "/rrdp/");
    ca.issueRouter(65005, null, NOW, YEAR);
    rpv = ca.issueRpv(RPV, NOW, YEAR);
    ca.publish(dir.resolve("out"), NOW, DAY);
  }

  @AfterEach
  void stop() throws IOException {
    web.stop(0);
    rsync.close();
    ca.close();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      Path file = dir.resolve("out" + path);
      byte[] content = Files.readAllBytes(file);
      String etag = '"' + Storage.hash(content) + '"';
      int status =
          webDown
              ? 503
              : etag.equals(exchange.getRequestHeaders().getFirst("If-None-Match")) ? 304 : 200;
      if (redirect != null && path.endsWith("notification.xml")) {
        status = 302;
        exchange.getResponseHeaders().set("Location", redirect);
      }
      requests.add(file.getFileName() + " " + status);
      exchange.getResponseHeaders().set("ETag", etag);
      exchange.getResponseHeaders().set("Content-Encoding", "gzip");
      exchange.sendResponseHeaders(status, status == 200 ? 0 : -1);
      if (status == 200) {
        try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
          out.write(content);
        }
      }
    }
  }

  /** Hands each connection to a real rsync daemon, so that the port stays this test's. */
  private void serveRsync() {
    while (!rsync.isClosed()) {
      try (Socket socket = rsync.accept()) {
        requests.add("rsync");
        if (rsyncUp) {
          Process daemon =
              new ProcessBuilder(
                      "rsync",
                      "--server",
                      "--daemon",
                      "--config=" + dir.resolve("rsyncd.conf"),
                      ".")
                  .start();
          InputStream in = socket.getInputStream();
          new Thread(() -> pump(in, daemon.getOutputStream())).start();
          pump(daemon.getInputStream(), socket.getOutputStream());
          daemon.destroy();
        }
      } catch (IOException e) {
        return;
      }
    }
  }

  private static void pump(InputStream in, OutputStream out) {
    byte[] buffer = new byte[8192];
    try {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        out.write(buffer, 0, count);
        out.flush();
      }
    } catch (IOException ignored) {
      // The other side has finished.
    }
  }

  private Validation fetch() throws IOException {
    requests.clear();
    return validate(dir, null, true, NOW);
  }

  private void revokeAndPublish() throws IOException {
    ca.revoke(rpv, NOW);
    ca.publish(dir.resolve("out"), NOW, DAY);
  }

  private void edit(String name, UnaryOperator<String> change) throws IOException {
    try (Stream<Path> files = Files.walk(dir.resolve("out/rrdp"))) {
      for (Path file : files.filter(path -> path.endsWith(name)).toList()) {
        Files.writeString(file, change.apply(Files.readString(file)));
      }
    }
  }

  @Test
  void followsSnapshotEtagAndDeltaAndOutlastsAnOutage() throws IOException {
    Validation first = fetch();
    assertThat(first.problems()).isEmpty();
    assertThat(first.rpvs()).hasSize(1);
    assertThat(requests).containsExactly("ta.cer 200", "notification.xml 200", "snapshot.xml 200");
    assertThat(fetch().rpvs()).hasSize(1);
    assertThat(requests).containsExactly("ta.cer 200", "notification.xml 304");

    webDown = true;
    revokeAndPublish();
    Validation cached = fetch();
    assertThat(cached.complete()).isTrue();
    assertThat(cached.rpvs()).hasSize(1);
    assertThat(cached.problems())
        .singleElement()
        .asString()
        .contains("status 503", "rsync://", "using the last good copy");

    webDown = false;
    Validation last = fetch();
    assertThat(last.problems()).isEmpty();
    assertThat(last.rpvs()).isEmpty();
    assertThat(requests).containsExactly("ta.cer 200", "notification.xml 200", "delta.xml 200");
  }

  @Test
  void aDeltaWithTheWrongHashGivesWayToTheSnapshot() throws IOException {
    fetch();
    revokeAndPublish();
    edit("delta.xml", text -> text + " ");
    Validation result = fetch();
    assertThat(result.problems()).singleElement().asString().contains("hash");
    assertThat(result.rpvs()).isEmpty();
    assertThat(requests).endsWith("delta.xml 200", "snapshot.xml 200");
  }

  @ParameterizedTest
  @CsvSource({
    "entities, DTD",
    "hash, does not have the hash",
    "path, not a plain URI",
    "bomb, decompressed download exceeds",
    "loop, 5 redirects",
    "file, not an https URI",
    "garbled, which is not a URI"
  })
  void aBadRepositoryGivesNothing(String fault, String rule) throws IOException {
    switch (fault) {
      case "entities" ->
          edit("notification.xml", text -> "<!DOCTYPE notification [<!ENTITY a \"b\">]>" + text);
      case "hash" -> edit("snapshot.xml", text -> text + " ");
      case "path" -> edit("snapshot.xml", text -> text.replace("/ca/", "/../"));
      case "bomb" -> edit("notification.xml", text -> text + " ".repeat(Storage.MAX_OBJECT_BYTES));
      case "loop" -> redirect = "notification.xml";
      case "garbled" -> redirect = "a b";
      default -> redirect = dir.resolve("out/rrdp/notification.xml").toUri().toString();
    }
    Validation result = fetch();
    assertThat(result.problems().get(0)).contains(rule);
    assertThat(result.complete()).isFalse();
    assertThat(result.rpvs()).isEmpty();
  }

  @Test
  void localAddressesAreNotContactedUnlessAllowed() throws IOException {
    Path tal = dir.resolve("ta.tal");
    String text = Files.readString(tal);
    String https = "https://%s:" + web.getAddress().getPort() + "/rrdp/ta.cer\n";
    Files.writeString(
        tal, String.format(https, "127.0.0.1") + String.format(https, "localhost") + text);
    Validation result = validate(dir, null, false, NOW);
    assertThat(result.problems())
        .filteredOn(
            line ->
                line.contains("local or private address 127.0.0.1, which needs rpki.allow-private"))
        .hasSize(2);
    assertThat(result.problems())
        .anyMatch(line -> line.contains("not an https URI; plain HTTP needs rpki.allow-private"));
    assertThat(requests).isEmpty();
  }

  @Test
  void rsyncIsTheFallback() throws IOException {
    Requirements.program("rsync");
    Files.setPosixFilePermissions(dir, PosixFilePermissions.fromString("rwxr-xr-x"));
    Files.writeString(
        dir.resolve("rsyncd.conf"),
        "use chroot = no\nreverse lookup = no\nlog file = "
            + dir.resolve("log")
            + "\n[repo]\npath = "
            + dir.resolve("out/rsync/127.0.0.1/repo")
            + "\n");
    webDown = true;
    rsyncUp = true;
    Validation result = fetch();
    assertThat(result.problems()).allMatch(line -> line.contains("status 503"));
    assertThat(result.rpvs()).hasSize(1);
    assertThat(requests).containsOnlyOnce("rsync");
  }

  @Test
  void aServerThatIsGoneIsNamedInPlainWords() throws IOException {
    fetch();
    web.stop(0);
    assertThat(fetch().problems())
        .singleElement()
        .asString()
        .startsWith("127.0.0.1: not fetched: http://")
        .contains("ta.cer: cannot connect: Connection refused; ");
  }
}
