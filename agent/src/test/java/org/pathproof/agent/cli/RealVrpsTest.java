package org.pathproof.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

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
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    return Files.writeString(
        folder.resolve("pathproof.yaml"),
        """
        state-dir: state
        bmp: {listen: "%s"}
        api: {listen: "%s"}
        probe: {enabled: false}
        rpki: {vrps: [vrps.json], max-age: off}
        routers: [{name: edge, kind: frr, asn: 65004, address: %s, rtr: {listen: "%s"}}]
        """
            .formatted(bmp, api, EDGE, rtr));
  }

  /** Puts an export in place, and returns its records as a plain search of its lines finds them. */
  private Set<String> install(String time) throws IOException {
    Path draft = folder.resolve("draft");
    try (InputStream in =
        new BZip2CompressorInputStream(
            new BufferedInputStream(
                Files.newInputStream(
                    Requirements.data(
                        "rpki/vrp/rpkiclient_summary_20250720T" + time + "Z.json.bz2"))))) {
      Files.copy(in, draft);
    }
    Set<String> records;
    try (Stream<String> lines = Files.lines(draft)) {
      records =
          lines
              .map(RECORD::matcher)
              .filter(Matcher::find)
              .map(found -> found.group(2) + " " + found.group(3) + " " + found.group(1))
              .collect(Collectors.toSet());
    }
    Files.move(draft, folder.resolve("vrps.json"), StandardCopyOption.REPLACE_EXISTING);
    await()
        .atMost(Duration.ofMinutes(3))
        .until(
            () ->
                status().at("/routers/0/rtr/records").asInt() == records.size()
                    && status().at("/routers/0/rtr/queued").asInt() == 0);
    return records;
  }

  /**
   * Gathers the answer's records by whether they are announced, and returns the Serial Query to
   * follow.
   */
  private static byte[] ask(Socket socket, byte[] query, Map<Boolean, Set<String>> records)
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
        int end = body.limit() - 4;
        String record =
            IpAddress.of(Arrays.copyOfRange(body.array(), 4, end))
                + "/"
                + (body.get(1) & 255)
                + " "
                + (body.get(2) & 255)
                + " "
                + Integer.toUnsignedString(body.getInt(end));
        assertThat(records.computeIfAbsent(body.get(0) == 1, key -> new HashSet<>()).add(record))
            .isTrue();
      }
    }
  }

  private static Set<String> less(Set<String> one, Set<String> other) {
    return one.stream().filter(record -> !other.contains(record)).collect(Collectors.toSet());
  }

  @Test
  void theFeedIsExactlyTheFileAndTheNextFileIsExactlyTheDifference() throws Exception {
    Path rtrdump = Requirements.program("rtrdump");
    start();
    assertThat(agent.isReady()).isFalse();
    Set<String> first = install("093135");
    assertThat(first.size()).isEqualTo(723_521);
    assertThat(agent.isReady()).isTrue();

    Path dump = folder.resolve("dump.json");
    assertThat(
            new ProcessBuilder(
                    rtrdump.toString(),
                    "-connect",
                    rtr,
                    "-rtr.version",
                    "1",
                    "-file",
                    dump.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor())
        .isZero();
    List<String> dumped =
        ApiClient.MAPPER
            .readTree(dump.toFile())
            .get("roas")
            .valueStream()
            .map(
                roa ->
                    roa.get("prefix").asText() + " " + roa.get("maxLength") + " " + roa.get("asn"))
            .toList();
    assertThat(dumped.size()).isEqualTo(first.size());
    assertThat(less(first, new HashSet<>(dumped))).isEmpty();

    byte[] serialQuery;
    try (Socket router = connect(EDGE, rtr)) {
      serialQuery = ask(router, new byte[] {1, 2, 0, 0, 0, 0, 0, 8}, new HashMap<>());
    }
    Set<String> second = install("100145");
    Map<Boolean, Set<String>> delta = new HashMap<>();
    ask(connect(EDGE, rtr), serialQuery, delta);
    assertThat(delta).isEqualTo(Map.of(true, less(second, first), false, less(first, second)));
  }
}
