package org.pathproof.bgp.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.Update;
import org.pathproof.bgp.UpdateDecoder;
import org.pathproof.bgp.UpdateEncoder;
import org.pathproof.bgp.UpdateFormat;
import org.pathproof.bgp.Wire;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;

class AdjRibOutTest {
  private static final Set<Family> BOTH = Set.of(Family.IPV4, Family.IPV6);

  private final AdjRibOut out = new AdjRibOut(new ErrorLog("test"));
  private final UpdateDecoder decoder = UpdateDecoder.forSession();

  @Test
  void thePeerEndsUpWithWhatIsWantedAndHearsNothingNeedless() throws Exception {
    Random random = new Random(7606);
    Map<Prefix, PathAttributes> wanted = new HashMap<>();
    Map<Prefix, PathAttributes> held = new HashMap<>();
    up();
    for (int round = 0; round < 1500; round++) {
      boolean restart = random.nextInt(20) == 0;
      boolean refresh = random.nextInt(20) == 0;
      if (restart) {
        out.down();
        held.clear();
      }
      for (int changes = random.nextInt(30); changes > 0; changes--) {
        Prefix prefix = Routes.numbered(random.nextInt(20));
        int choice = random.nextInt(5);
        PathAttributes attributes =
            choice == 0 ? null : choice == 1 ? Routes.VIA_V6 : Routes.via("192.0.2.1", choice);
        out.set(prefix, attributes);
        wanted.compute(prefix, (unused, old) -> choice < 2 ? null : attributes);
        if (!restart && !refresh && random.nextInt(10) == 0) {
          check(write(4096), wanted, held, false);
        }
      }
      if (restart) {
        up();
      }
      if (refresh) {
        out.refresh(Family.IPV4);
      }
      check(write(1 << 16), wanted, held, refresh);
      assertThat(held).isEqualTo(wanted);
      assertThat(out.advertised()).isEqualTo(wanted.size());
      assertThat(out.waiting()).isZero();
    }
  }

  @Test
  void equalAttributesShareFullMessagesAndWithdrawalsComeFirst() throws Exception {
    out.set(Routes.V6, Routes.VIA_V6);
    up();
    write(1 << 16);
    for (int i = 0; i < 2000; i++) {
      out.set(Routes.numbered(i), Routes.via("192.0.2.1", i % 2));
    }
    out.set(Routes.V6, null);

    List<Update> updates = write(1 << 16);

    assertThat(updates).hasSize(5);
    assertThat(updates.get(0).withdrawn()).containsExactly(new Nlri(Routes.V6, 0));
  }

  @Test
  void endOfRibWaitsForTheInitialRoutesOnly() throws Exception {
    out.set(Routes.V4, Routes.VIA_V4);
    up();
    out.set(Routes.V6, Routes.VIA_V6);

    assertThat(write(1 << 16))
        .extracting(Update::endOfRib)
        .containsExactly(null, Family.IPV4, Family.IPV6, null);
  }

  private static void check(
      List<Update> updates,
      Map<Prefix, PathAttributes> wanted,
      Map<Prefix, PathAttributes> held,
      boolean repeatsAllowed) {
    for (Update update : updates) {
      update.withdrawn().forEach(route -> assertThat(wanted).doesNotContainKey(route.prefix()));
      for (Update.Announcement some : update.announced()) {
        for (Nlri route : some.routes()) {
          assertThat(some.attributes()).isEqualTo(wanted.get(route.prefix()));
          assertThat(repeatsAllowed || !some.attributes().equals(held.get(route.prefix())))
              .isTrue();
        }
      }
      ScriptedPeer.apply(update, held);
    }
  }

  private void up() {
    out.up(new UpdateEncoder(true, true), BOTH);
  }

  private List<Update> write(int room) throws BgpException {
    ByteBuffer buffer = ByteBuffer.allocate(room);
    int count = out.write(buffer);
    List<Update> updates = new ArrayList<>();
    for (int at = 0; at < buffer.position(); at += Wire.u16(buffer.array(), at + 16)) {
      updates.add(
          decoder.decode(buffer.array(), at, buffer.position(), UpdateFormat.of(true, Set.of())));
    }
    assertThat(updates).hasSize(count);
    return updates;
  }
}
