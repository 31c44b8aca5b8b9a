package org.pathproof.bmp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.pathproof.model.Family;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.BmpMessages;
import org.pathproof.testkit.FuzzTarget;

/** An input is a byte of settings, the size of a read, and what a router sends. */
class BmpFuzzTest extends FuzzTarget {
  private static final int STREAM = 2;
  private static final int OLD_FRR = 4;
  private static final List<AddPathMode> ADD_PATH = List.of(AddPathMode.values());

  @Override
  protected List<byte[]> seeds() {
    Peer peer = ReaderFixture.PEER;
    long as = ReaderFixture.PEER_AS;
    Prefix v4 = ReaderFixture.V4;
    Prefix v6 = ReaderFixture.V6;
    PathAttributes ownAsFirst = ReaderFixture.path(ReaderFixture.OWN_AS, as, 65_005);
    byte[] addPath = BgpMessages.usualOpen(as, BgpMessages.addPath(Family.IPV4, 3));
    byte[] up = BmpMessages.peerUp(peer, as, ReaderFixture.LOCAL, ReaderFixture.OWN_AS);
    byte[] withdrawal = BmpMessages.withdraw(peer, as, View.PRE, v4);
    return List.of(
        concat(
            hex("0000"),
            BmpMessages.initiation("edge", "FRRouting 8.4.4"),
            up,
            BmpMessages.announce(peer, as, View.PRE, ownAsFirst, v4),
            withdrawal,
            BmpMessages.peerDown(peer, as)),
        concat(
            hex("0006"),
            BmpMessages.peerUp(peer, as, ReaderFixture.LOCAL, addPath, addPath),
            ReaderFixture.monitored(
                BgpMessages.announce(Family.IPV4, ownAsFirst, BgpMessages.nlri(7, v4)))),
        concat(hex("0410"), BmpMessages.announce(peer, as, View.POST, ownAsFirst, v6)),
        concat(hex("0110"), BmpMessages.announce(peer, as, View.LOC, ownAsFirst, v4)),
        concat(hex("0210"), BmpMessages.endOfRib(peer, as, View.OUT_POST, Family.IPV6)),
        concat(
            hex("0020"),
            concat(
                Collections.nCopies(Limits.WITHDRAWALS_ONLY, withdrawal).toArray(byte[][]::new))),
        concat(
            hex("0002"),
            BmpMessages.message(
                2,
                BmpMessages.peerHeader(peer, as, View.PRE),
                hex("01"),
                BgpMessages.message(3, hex("0602 03 627965")))),
        concat(
            hex("0002"),
            BmpMessages.message(
                5, BmpMessages.tlv(0, hex("627965")), BmpMessages.tlv(1, hex("0001")))));
  }

  @Override
  protected void check(byte[] input) {
    if (input.length > STREAM) {
      assertEquals(read(input, input.length), read(input, 1 + Byte.toUnsignedInt(input[1])));
    }
  }

  private static List<Object> read(byte[] input, int readSize) {
    Transcript heard = new Transcript(new ArrayList<>());
    BmpRouter router =
        new BmpRouter(
            "edge",
            ReaderFixture.LOCAL,
            ReaderFixture.OWN_AS,
            ReaderFixture.traits((input[0] & OLD_FRR) != 0 ? "FRRouting 8.4.4" : null),
            ADD_PATH.get((input[0] & 3) % ADD_PATH.size()),
            new RecordingSink());
    MessageReader reader = new MessageReader(router, heard);
    Framer framer = new Framer();
    try {
      for (byte[] piece : pieces(input, STREAM, readSize)) {
        framer.append(Unpooled.wrappedBuffer(piece));
        while (framer.next()) {
          heard.all.add(reader.read(framer.type(), framer.bytes(), framer.body(), framer.end()));
        }
      }
      heard.all.add(framer.unread());
    } catch (BmpException e) {
      assertTrue(e.endsConnection());
      heard.all.add(e.getMessage());
    }
    return heard.all;
  }

  private record Transcript(List<Object> all) implements MessageReader.Output {
    @Override
    public void emit(RouteEvent event) {
      all.add(event);
    }

    @Override
    public void badMessage(String problem) {
      all.add(problem);
    }

    @Override
    public void advise(String problem) {
      all.add(problem);
    }

    @Override
    public void retract(String problem) {
      all.add(problem);
    }
  }
}
