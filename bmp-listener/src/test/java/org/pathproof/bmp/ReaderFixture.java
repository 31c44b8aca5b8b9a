package org.pathproof.bmp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.Trait;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;

/** Feeds whole messages to a {@link MessageReader}, with no socket. */
abstract class ReaderFixture implements MessageReader.Output {
  static final long OWN_AS = 65004;
  static final long PEER_AS = 65003;
  static final byte[] NONE = {};
  static final IpAddress LOCAL = IpAddress.parse("192.0.2.1");
  static final Peer PEER = Peer.global(IpAddress.parse("192.0.2.2"));
  static final Peer LOC_RIB = new Peer(Peer.Type.LOC_RIB, 0, IpAddress.parse("0.0.0.0"));
  static final Prefix V4 = Prefix.parse("203.0.113.0/24");
  static final Prefix V6 = Prefix.parse("2001:db8:1::/48");
  static final PathAttributes ATTRIBUTES = path(PEER_AS, 65005);

  /** Where the per-peer flags are in a whole message. */
  static final int FLAGS = 7;

  final List<RouteEvent> events = new ArrayList<>();
  final List<String> problems = new ArrayList<>();
  private MessageReader reader;

  @BeforeEach
  void plainRouter() {
    router(null, AddPathMode.AUTO);
  }

  /** As FRR's driver has it, for the versions that these tests name. */
  static Function<String, Set<Trait>> traits(String configured) {
    return described -> {
      String software = described != null ? described : String.valueOf(configured);
      return !software.contains("FRRouting")
          ? Set.of()
          : software.contains("FRRouting 10.8")
              ? Set.of(Trait.BMP_OMITS_PATH_IDS)
              : Set.of(Trait.BMP_OMITS_PATH_IDS, Trait.BMP_ENCODES_AS_EXPORT);
    };
  }

  void router(String software, AddPathMode addPath) {
    reader =
        new MessageReader(
            new BmpRouter("edge", LOCAL, OWN_AS, traits(software), addPath, new RecordingSink()),
            this);
  }

  static PathAttributes path(long... asns) {
    return PathAttributes.of(AsPath.sequence(asns), PEER.address());
  }

  static byte[] monitored(byte[] update) {
    return BmpMessages.routeMonitoring(PEER, PEER_AS, View.PRE, update);
  }

  void read(byte[]... messages) throws BmpException {
    for (byte[] message : messages) {
      reader.read(message[5], message, 6, message.length);
    }
  }

  /** Reads a message that must give one announcement and no complaint. */
  RouteEvent.Announce announced(byte[] message) throws BmpException {
    events.clear();
    read(message);
    assertThat(problems).isEmpty();
    assertThat(events).hasSize(1);
    return (RouteEvent.Announce) events.get(0);
  }

  @Override
  public void emit(RouteEvent event) {
    events.add(event);
  }

  @Override
  public void badMessage(String problem) {
    problems.add(problem);
  }

  @Override
  public void advise(String problem) {
    problems.add(problem);
  }

  @Override
  public void retract(String problem) {
    problems.remove(problem);
  }
}
