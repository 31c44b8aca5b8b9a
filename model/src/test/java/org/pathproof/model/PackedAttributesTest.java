package org.pathproof.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class PackedAttributesTest {
  private final Random random = new Random(1);

  private long optional() {
    return random.nextBoolean()
        ? PathAttributes.ABSENT
        : Integer.toUnsignedLong(random.nextInt(-2, 2));
  }

  private PathAttributes any() {
    AsPath.Builder path = new AsPath.Builder();
    random.ints(random.nextInt(4), 1, 5).forEach(type -> path.segment(type).add(random.nextInt()));
    byte[] others = new byte[random.nextInt(10)];
    random.nextBytes(others);
    IpAddress hop =
        random.nextBoolean()
            ? IpAddress.ipv4(random.nextInt())
            : IpAddress.ipv6(random.nextLong(), random.nextLong());
    return new PathAttributes(
        random.nextInt(3),
        path.build(),
        random.nextInt(3) == 0 ? null : hop,
        optional(),
        optional(),
        random.ints(random.nextInt(3)).boxed().toList(),
        random
            .ints(random.nextInt(3))
            .mapToObj(global -> new LargeCommunity(global, random.nextInt(), random.nextInt()))
            .toList(),
        Bytes.copyOf(others, 0, others.length));
  }

  @Test
  void packingLosesNothing() {
    for (int i = 0; i < 5_000; i++) {
      PathAttributes attributes = any();
      assertThat(PackedAttributes.unpack(PackedAttributes.pack(attributes))).isEqualTo(attributes);
    }
  }
}
