package org.pathproof.bgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.testkit.BgpMessages.addPath;
import static org.pathproof.testkit.BgpMessages.message;
import static org.pathproof.testkit.BgpMessages.nlri;
import static org.pathproof.testkit.BgpMessages.update;
import static org.pathproof.testkit.BgpMessages.usualOpen;
import static org.pathproof.testkit.Octets.hex;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.Prefix;

/** The error handling of RFC 7606. */
class UpdateErrorsTest {
  private static final byte[] NONE = {};
  private static final Prefix PREFIX = Prefix.parse("203.0.113.0/24");
  private static final String ORIGIN = "400101 00 ";
  private static final String PATH = "400206 0201 0000fde9 ";
  private static final String NEXT_HOP = "400304 c0000201 ";
  private static final String GOOD = ORIGIN + PATH + NEXT_HOP;
  private static final String BAD_NEXT_HOP = ORIGIN + PATH + "800e0b 0001 01 02 ffff 00 18cb0071";

  private static Update decode(UpdateDecoder decoder, byte[] message) throws BgpException {
    return decoder.decode(message, 0, message.length, UpdateFormat.of(true, Set.of()));
  }

  private static Update inSession(String attributes) throws BgpException {
    return decode(UpdateDecoder.forSession(), update(NONE, hex(attributes), nlri(PREFIX)));
  }

  private static void assertWithdrawn(Update update, String message) {
    assertThat(update.fault().handling()).isEqualTo(Fault.Handling.TREAT_AS_WITHDRAW);
    assertThat(update.fault().message()).contains(message);
    assertThat(update.announced()).isEmpty();
    assertThat(update.withdrawn()).containsExactly(new Nlri(PREFIX, 0));
  }

  private static void assertUnusable(byte[] message, int code, int subcode) {
    assertThatThrownBy(() -> decode(UpdateDecoder.forSession(), message))
        .isInstanceOfSatisfying(
            BgpException.class,
            e ->
                assertThat(List.of(e.error().code(), e.error().subcode()))
                    .containsExactly(code, subcode));
  }

  @ParameterizedTest
  @CsvSource({
    PATH + NEXT_HOP + ", ORIGIN is missing",
    ORIGIN + NEXT_HOP + ", AS_PATH is missing",
    ORIGIN + PATH + ", NEXT_HOP is missing",
    "400101 03" + PATH + NEXT_HOP + ", ORIGIN is 3",
    "c00101 00" + PATH + NEXT_HOP + ", ORIGIN has flags 0xc0",
    ORIGIN + "400202 0200" + NEXT_HOP + ", AS_PATH has a segment",
    ORIGIN + "400206 0501 0000fde9" + NEXT_HOP + ", AS_PATH has a segment",
    ORIGIN + "400204 0201 fde9" + NEXT_HOP + ", AS_PATH has a segment",
    ORIGIN + PATH + "400300, NEXT_HOP has 0 bytes",
    GOOD + "800401 00, MULTI_EXIT_DISC has 1 bytes",
    GOOD + "400500, LOCAL_PREF has 0 bytes",
    GOOD + "c00800, COMMUNITIES has 0 bytes",
    GOOD + "800a02 0000, CLUSTER_LIST has 2 bytes",
    GOOD + "c01004 00000000, EXTENDED_COMMUNITIES has 4 bytes",
    GOOD + "400601 00 c02004 00000000, LARGE_COMMUNITIES has 4 bytes",
    GOOD + "c00808 0000, attribute 8 overruns",
    GOOD + "c0, overruns"
  })
  void treatsAsWithdraw(String attributes, String message) throws BgpException {
    assertWithdrawn(inSession(attributes), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"400601 00", "c00706 0001 c0000201", "c01102 0201", "c01201 00", "400101 02"})
  void discardsTheAttribute(String attribute) throws BgpException {
    Update update = inSession(GOOD + attribute);
    assertThat(update.fault().handling()).isEqualTo(Fault.Handling.ATTRIBUTE_DISCARD);
    assertThat(update.announced()).isEqualTo(inSession(GOOD).announced()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "'', " + GOOD + ", 21 cb00710000, 10",
    "'', " + GOOD + ", 18 cb00, 10",
    "18 cb, '', '', 10",
    "'', 800f03 000201 800f03 000201, '', 1",
    "'', 800f09 000201, '', 1",
    "'', 800f02 0002, '', 9",
    "'', 800f04 000201 81, '', 9",
    "'', 800e05 000201 10 00, '', 9",
    "'', " + BAD_NEXT_HOP + ", '', 9",
    "'', " + GOOD + "40c800, 18 cb0071, 2",
    "'', 400101 07, '', 1"
  })
  void givesUpOnTheMessage(String withdrawn, String attributes, String routes, int subcode) {
    assertUnusable(update(hex(withdrawn), hex(attributes), hex(routes)), 3, subcode);
  }

  @Test
  void checksTheHeaderAndTheFieldLengths() {
    byte[] badMarker = update(NONE, NONE, NONE);
    badMarker[9] = 0;
    assertUnusable(badMarker, 1, 1);
    assertUnusable(message(2, hex("0000")), 1, 2);
    assertUnusable(Arrays.copyOf(update(NONE, NONE, NONE), 22), 1, 2);
    assertUnusable(message(4, NONE), 1, 3);
    assertUnusable(message(2, hex("0001 0000")), 3, 1);
    assertUnusable(message(2, hex("0000 0001")), 3, 1);
  }

  @Test
  void inAReportReadableRoutesAreWithdrawnInstead() throws BgpException {
    UpdateDecoder reports = UpdateDecoder.forReports();
    assertWithdrawn(decode(reports, update(NONE, hex(BAD_NEXT_HOP), NONE)), "next hop");
    assertWithdrawn(
        decode(reports, update(NONE, hex(GOOD + "40c800"), nlri(PREFIX))), "attribute 200");
  }

  @Test
  void damagedMessagesGiveAResultOrABgpException() {
    Random random = new Random(2);
    String reach = "800e1c 000201 10 20010db8000000000000000000000001 00 30 20010db80001";
    String more =
        "c00708 00000001 c0000201 c01106 0201 00010000 c00804 00010002 800f05 000201 08 20";
    byte[] update = update(nlri(PREFIX), hex(GOOD + reach + more), nlri(PREFIX));
    byte[] open = usualOpen(65001, addPath(Family.IPV4, 3));
    List<UpdateDecoder> decoders = List.of(UpdateDecoder.forSession(), UpdateDecoder.forReports());
    Set<Object> outcomes = new HashSet<>();
    for (int round = 0; round < 100_000; round++) {
      boolean isOpen = round % 5 == 0;
      byte[] whole = isOpen ? open : update;
      byte[] body =
          Arrays.copyOfRange(whole, 19, whole.length - random.nextInt(2) * random.nextInt(20));
      for (int i = random.nextInt(3); i >= 0; i--) {
        body[random.nextInt(body.length)] = (byte) random.nextInt(random.nextBoolean() ? 256 : 20);
      }
      byte[] message = message(isOpen ? 1 : 2, body);
      try {
        if (isOpen) {
          OpenDecoder.decode(message, 0, message.length);
        } else {
          Fault fault = decode(decoders.get(round % 2), message).fault();
          outcomes.add(fault == null ? "good" : fault.handling());
        }
      } catch (BgpException e) {
        outcomes.add(e.error());
      }
    }
    assertThat(outcomes)
        .contains("good", BgpError.MALFORMED_OPEN, BgpError.INVALID_NETWORK_FIELD)
        .contains((Object[]) Fault.Handling.values());
  }
}
