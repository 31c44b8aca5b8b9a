package org.pathproof.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AsPathTest {
  @Test
  void printsMeasuresAndFindsTheOriginOfEachKindOfSegment() {
    AsPath.Builder builder = new AsPath.Builder().segment(AsPath.CONFED_SEQUENCE).add(64512);
    assertThat(builder.build().origin(7)).isEqualTo(7);
    builder.segment(AsPath.SEQUENCE).add(1).segment(AsPath.SEQUENCE).add(4_200_000_000L);
    assertThat(builder.build().origin(7)).isEqualTo(4_200_000_000L);
    AsPath path = builder.segment(AsPath.SET).add(2).add(3).segment(AsPath.SEQUENCE).build();
    assertThat(path).hasToString("(64512) 1 4200000000 {2,3}");
    assertThat(path.origin(7)).isEqualTo(AsPath.NO_ORIGIN);
    assertThat(path.length()).isEqualTo(3);
    assertThat(path.segments()).hasSize(3);
    assertThat(AsPath.EMPTY.origin(7)).isEqualTo(7);
  }

  @Test
  void dropsItsFirstAs() {
    assertThat(AsPath.sequence(1, 2).withoutFirst()).isEqualTo(AsPath.sequence(2));
    assertThat(AsPath.sequence(1).withoutFirst()).isEqualTo(AsPath.EMPTY);
  }
}
