package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.IpAddress;
import org.pathproof.testkit.Requirements;

/** The whole RPKI of one morning, and of half an hour later, as {@code rtrdump} gets it. */
class RealVrpsTest extends AgentFixture {
  private static final Pattern RECORD =
      Pattern.compile("\\{ \"asn\": (\\d+), \"prefix\": \"([^\"]+)\", \"maxLength\": (\\d+),");

  @Override
  Path configure(String bmpSettings) throws IOException {
    return configureWith(
        """
        rpki: {vrps: [vrps.json], max-age: off}
        routers: [{name: edge, kind: frr, asn: 65004, address: %s, rtr: {listen: "%s"}}]
        """
            .formatted(EDGE, rtr));
  }

  /** In the background, since it takes seconds. */
  private Future<Path> unpack(String time) {
    Path packed = Requirements.data("rpki/vrp/rpkiclient_summary_20250720T" + time + "Z.json.bz2");
    FutureTask<Path> task =
        new FutureTask<>(
            () -> {
              try (InputStream in =
                  new BZip2CompressorInputStream(
                      new BufferedInputStream(Files.newInputStream(packed)))) {
                Files.copy(in, folder.resolve(time));
                return folder.resolve(time);
              }
            });
    new Thread(task).start();
    return task;
  }

  /** Puts an export in place, and returns its records as a plain search of its lines finds them. */
  private Set<String> install(Future<Path> unpacked) throws Exception {
    Path file =
        Files.move(unpacked.get(), folder.resolve("vrps.json"), StandardCopyOption.ATOMIC_MOVE);
    Set<String> records;
    try (Stream<String> lines = Files.lines(file)) {
      records =
          lines
              .map(RECORD::matcher)
              .filter(Matcher::find)
              .map(found -> found.group(2) + " " + found.group(3) + " " + found.group(1))
              .collect(Collectors.toSet());
    }
    await()
        .atMost(Duration.ofMinutes(3))
        .until(
            () ->
                status().at("/routers/0/rtr/records").asInt() == records.size()
                    && status().at("/routers/0/rtr/queued").asInt() == 0);
    return records;
  }

  /** Hands on each record and whether it is announced, and returns the Serial Query to follow. */
  private static byte[] ask(Socket socket, byte[] query, BiConsumer<Boolean, ByteBuffer> records)
      throws IOException {
    socket.getOutputStream().write(query);
    DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    while (true) {
      int type = in.readUnsignedShort() & 0xff;
      short session = in.readShort();
      ByteBuffer body = ByteBuffer.wrap(in.readNBytes(in.readInt() - 8));
      if (type == 7) {
        return ByteBuffer.allocate(12)
            .putShort((short) 0x0101)
            .putShort(session)
            .putInt(12)
            .putInt(body.getInt())
            .array();
      }
      if (type == 4 || type == 6) {
        records.accept(body.get(0) == 1, body);
      }
    }
  }

  private static String describe(ByteBuffer body) {
    int end = body.limit() - 4;
    byte[] address = new byte[end - 4];
    body.get(4, address);
    return IpAddress.of(address)
        + "/"
        + (body.get(1) & 255)
        + " "
        + (body.get(2) & 255)
        + " "
        + Integer.toUnsignedString(body.getInt(end));
  }

  private static Set<String> less(Set<String> one, Set<String> other) {
    return one.stream().filter(record -> !other.contains(record)).collect(Collectors.toSet());
  }

  @Test
  void theFeedIsExactlyTheFileAndTheNextFileIsExactlyTheDifference() throws Exception {
    Path rtrdump = Requirements.program("rtrdump");
    Future<Path> earlier = unpack("093135");
    Future<Path> later = unpack("100145");
    start();
    assertThat(agent.isReady()).isFalse();
    Set<String> first = install(earlier);
    assertThat(first.size()).isEqualTo(723_521);
    assertThat(agent.isReady()).isTrue();

    Path dump = folder.resolve("dump.json");
    Process dumping =
        new ProcessBuilder(
                rtrdump.toString(), "-connect", rtr, "-rtr.version", "1", "-file", dump.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    byte[] serialQuery;
    try (Socket router = connect(EDGE, rtr)) {
      serialQuery = ask(router, new byte[] {1, 2, 0, 0, 0, 0, 0, 8}, (announced, record) -> {});
    }
    assertThat(dumping.waitFor()).isZero();
    Set<String> missing = new HashSet<>(first);
    try (JsonParser json = ApiClient.MAPPER.createParser(dump.toFile())) {
      while (json.nextToken() != JsonToken.START_ARRAY) {
        assertThat(json.currentToken()).isNotNull();
      }
      while (json.nextToken() == JsonToken.START_OBJECT) {
        JsonNode roa = json.readValueAsTree();
        String record =
            roa.get("prefix").asText()
                + " "
                + roa.get("maxLength").asText()
                + " "
                + roa.get("asn").asText();
        if (!missing.remove(record)) {
          fail("not in the file, or sent twice: " + record);
        }
      }
    }
    assertThat(missing.size()).isZero();

    Set<String> second = install(later);
    Map<Boolean, Set<String>> delta = new HashMap<>();
    ask(
        connect(EDGE, rtr),
        serialQuery,
        (announced, body) ->
            assertThat(delta.computeIfAbsent(announced, key -> new HashSet<>()).add(describe(body)))
                .isTrue());
    assertThat(delta).isEqualTo(Map.of(true, less(second, first), false, less(first, second)));
  }
}
