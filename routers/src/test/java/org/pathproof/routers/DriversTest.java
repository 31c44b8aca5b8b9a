package org.pathproof.routers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.config.RouterVersion;
import org.pathproof.model.Trait;
import org.pathproof.routers.bird.Bird;

class DriversTest {
  @ParameterizedTest
  @CsvSource({
    "FRRouting 8.4.4, false, true",
    "FRRouting 9.0.5, false, true",
    "FRRouting 9.1, true, true",
    "FRRouting 10.6.1_git, true, true",
    "FRRouting 10.7.0, true, false",
    "FRRouting 10.10, true, false",
    "FRRouting 11.0-dev, true, false",
    "FRRouting, false, true"
  })
  void frrIsKnownByItsDescription(String description, boolean needsRefresh, boolean prependsOwnAs) {
    Set<Trait> traits = Drivers.recognize(description).orElseThrow().traits();
    assertThat(traits.contains(Trait.NEEDS_REFRESH)).isEqualTo(needsRefresh);
    assertThat(traits.contains(Trait.BMP_ENCODES_AS_EXPORT)).isEqualTo(prependsOwnAs);
  }

  @Test
  void anotherRouterIsNotTakenForFrr() {
    assertThat(Drivers.recognize("Some Router 8.4.4")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "2.0.8, 2.0.12, false",
    "2.0.9, 2.0.12, true",
    "2.0, 2.0.12, true",
    "2, 2.0.12, true",
    "2.17.1, 3.0.0, false",
    "3.1.8, 3.4.0, true"
  })
  void birdIsToldApartByItsFullVersion(String one, String other, boolean alike) {
    assertThat(Bird.DRIVER.areAlike(RouterVersion.parse(one), RouterVersion.parse(other)))
        .isEqualTo(alike);
  }
}
