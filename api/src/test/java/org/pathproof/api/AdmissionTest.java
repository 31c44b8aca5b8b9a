package org.pathproof.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.IpAddress;

class AdmissionTest {
  private final Admission admission = new Admission(ApiLimits.USUAL);

  private Admission.Ticket enter(String address) {
    return admission.enter(IpAddress.parse(address).toInetAddress());
  }

  @Test
  void oneAddressCannotTakeEveryConnection() {
    List<Admission.Ticket> held = Stream.generate(() -> enter("192.0.2.1")).limit(64).toList();
    assertThat(held).allMatch(ticket -> ticket.refusal() == null);
    assertThat(enter("192.0.2.1").refusal()).hasMessageContaining("may have 64 connections");
    assertThat(enter("192.0.2.2").refusal()).isNull();
    held.get(0).closed().run();
    assertThat(enter("192.0.2.1").refusal()).isNull();
  }

  @Test
  void refusalsAreBoundedToo() {
    List<Admission.Ticket> tickets = Stream.generate(() -> enter("127.0.0.1")).limit(512).toList();
    assertThat(tickets).filteredOn(ticket -> ticket.refusal() == null).hasSize(256);
    assertThat(enter("127.0.0.1")).isNull();
    tickets.get(511).closed().run();
    assertThat(enter("127.0.0.1").refusal().status).isEqualTo(503);
  }
}
