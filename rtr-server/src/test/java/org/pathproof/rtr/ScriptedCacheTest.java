package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.testkit.Octets;

/** The client against a cache that sends exactly these bytes. */
class ScriptedCacheTest extends UpstreamFixture {
  private static final String START = "02 03 0007 00000008";
  private static final String ADD_A = "02 04 0000 00000014 01181800 c0000200 0000fde9";
  private static final String ADD_B = "02 04 0000 00000014 01181c00 c6336400 fa56ea00";
  private static final String END = "02 07 0007 00000018 00000005 00000e10 00000001 00001c20";
  private static final String NOTIFY = "02 00 0007 0000000c 00000006";
  private static final String RESET_QUERY = "02 02 0000 00000008";
  private static final String SERIAL_QUERY = "02 01 0007 0000000c 00000005";

  private ServerSocket listener;
  private Socket socket;

  @BeforeEach
  void listen() throws IOException {
    listener = new ServerSocket(0, 5, ONE.toInetAddress());
    listener.setSoTimeout(60_000);
    upstream = RtrUpstream.start(group, "127.0.0.1", listener.getLocalPort());
    accept(RESET_QUERY);
  }

  @AfterEach
  void hangUp() throws IOException {
    socket.close();
    listener.close();
  }

  private void accept(String query) throws IOException {
    Socket next = listener.accept();
    if (socket != null) {
      socket.close();
    }
    socket = next;
    socket.setSoTimeout(60_000);
    expect(query);
  }

  private void expect(String hex) throws IOException {
    assertThat(socket.getInputStream().readNBytes(Octets.hex(hex).length))
        .isEqualTo(Octets.hex(hex));
  }

  private void send(String hex) throws IOException {
    socket.getOutputStream().write(Octets.hex(hex));
  }

  @ParameterizedTest
  @CsvSource({
    ADD_A + ", 7, 2",
    "02 04 0000 00000014 00181800 c0000300 0000fde9, 6, 2",
    "02 0b 0000 0000000c 00000001, 6, 2",
    "02 0b 0100 00000010 00000001 00000002 02 0b 0100 00000010 00000001 00000003, 7, 2",
    "02 07 0008 00000018 00000005 00000e10 00000001 00001c20, 0, 2",
    START + ", 0, 2",
    "02 04 0000 ffffffff, 0, 1",
    "02 04 0000 00000008, 0, 1",
    "02 04 0000 00000014 01181700 c0000300 0000fde9, 0, 1",
    "02 04 0000 00000014 01212100 c0000300 0000fde9, 0, 1",
    "02 04 0000 00000014 01181800 c0000301 0000fde9, 0, 1",
    "02 63 0000 00000008, 5, 1",
    "01 08 0000 00000008, 8, 1",
    "02 0b 0100 0000000c 00000001, 9, 1",
    "02 0b 0100 00000014 00000001 00000003 00000002, 9, 1",
    // The ASPA of an earlier draft.
    "02 0b 0000 00000014 01000001 0000fde9 0000fdea, 9, 1"
  })
  void aBadDeltaIsReportedAndLeavesTheData(String pdu, int code, int nextVersion)
      throws IOException {
    send(START + ADD_A + END);
    awaitData(List.of(A), List.of(), List.of());
    RtrUpstream.Snapshot before = upstream.snapshot();
    send(NOTIFY);
    expect(SERIAL_QUERY);
    send(START + ADD_B + pdu + END);
    expect("02 0a 000" + code);
    accept("0" + nextVersion + " 02 0000 00000008");
    assertThat(upstream.snapshot()).isSameAs(before);
    assertThat(upstream.problem() != null).isEqualTo(nextVersion == 2);
    assertThat(String.valueOf(upstream.caveat()).contains("no ASPAs")).isEqualTo(nextVersion == 1);
  }

  @Test
  void halfAResponseIsDroppedAndAskedForAgain() throws IOException {
    send(START + ADD_A + NOTIFY + END);
    expect(SERIAL_QUERY);
    send(START + ADD_B);
    socket.close();
    accept(SERIAL_QUERY);
    assertThat(upstream.problem()).contains("closed the connection");
    assertThat(upstream.snapshot().data().vrps().stream()).containsExactly(A);
    send("02 08 0000 00000008");
    expect(RESET_QUERY);
    send(START + ADD_B + END);
    awaitData(List.of(B), List.of(), List.of());
  }

  @Test
  void takesALowerVersionFromTheAnswerAndPollsAtItsRefreshInterval() throws IOException {
    send("01 03 0007 00000008 01 07 0007 00000018 00000005 00000001 00000000 00000000");
    expect("01 01 0007 0000000c 00000005");
    assertThat(upstream.snapshot().expire()).hasSeconds(600);
  }
}
