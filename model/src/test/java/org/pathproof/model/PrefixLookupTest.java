package org.pathproof.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The trie and the VRP set against a search of every entry. */
class PrefixLookupTest {
  private static final List<Prefix> ROOTS =
      Stream.of("0.0.0.0/0", "192.0.2.0/26", "::/0", "2001:db8::/61", "2001:db8::/122")
          .map(Prefix::parse)
          .toList();

  private static Prefix randomPrefix(Random random) {
    Prefix prefix = ROOTS.get(random.nextInt(ROOTS.size()));
    for (int depth = random.nextInt(7); depth > 0; depth--) {
      prefix = prefix.half(random.nextBoolean());
    }
    return prefix;
  }

  @Test
  void moreSpecificsFollowTheirPrefixInOrder() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      Prefix outer = randomPrefix(random);
      Prefix other = randomPrefix(random);
      assertThat(outer.contains(other))
          .isEqualTo(outer.compareTo(other) <= 0 && other.compareTo(outer.lastWithin()) <= 0);
    }
  }

  @Test
  void trieFindsWhatCovers() {
    Random random = new Random(2);
    PrefixTrie<Prefix> trie = new PrefixTrie<>();
    TreeSet<Prefix> model = new TreeSet<>();
    for (int i = 0; i < 10_000; i++) {
      Prefix prefix = randomPrefix(random);
      if (random.nextInt(3) == 0) {
        trie.put(prefix, prefix);
        model.add(prefix);
      } else {
        trie.remove(prefix);
        model.remove(prefix);
      }
      Prefix asked = randomPrefix(random);
      List<Prefix> covering = model.stream().filter(key -> key.contains(asked)).toList();
      assertThat(trie.covering(asked)).isEqualTo(covering);
      assertThat(trie.shortestCovering(asked))
          .isEqualTo(covering.isEmpty() ? null : covering.get(0));
      assertThat(trie.get(asked)).isEqualTo(model.contains(asked) ? asked : null);
    }
  }

  @Test
  void vrpSetIsASortedSetThatFindsWhatCovers() {
    Random random = new Random(3);
    Supplier<Vrp> vrps =
        () -> {
          Prefix prefix = randomPrefix(random);
          return new Vrp(
              prefix,
              random.nextBoolean() ? prefix.length() : prefix.family().bits(),
              random.nextBoolean() ? 1 : Vrp.MAX_ASN);
        };
    VrpSet set = VrpSet.EMPTY;
    TreeSet<Vrp> model = new TreeSet<>();
    for (int i = 0; i < 500; i++) {
      List<Vrp> added = Stream.generate(vrps).limit(4).toList();
      Set<Vrp> removed = Stream.generate(vrps).limit(30).collect(Collectors.toSet());
      VrpSet before = set;
      Set<Vrp> modelBefore = new TreeSet<>(model);
      set = set.with(added, removed);
      model.removeAll(removed);
      model.addAll(added);
      assertThat(before.symmetricDifference(set).stream())
          .containsExactlyElementsOf(
              Stream.concat(model.stream(), modelBefore.stream())
                  .filter(vrp -> model.contains(vrp) != modelBefore.contains(vrp))
                  .sorted()
                  .toList());
      assertThat(set.outermost())
          .containsExactlyElementsOf(Prefix.outermost(model.stream().map(Vrp::prefix)));
      assertThat(IntStream.range(0, set.size()).mapToObj(set::get))
          .containsExactlyElementsOf(model);
      Vrp asked = vrps.get();
      assertThat(set.contains(asked)).isEqualTo(model.contains(asked));
      assertThat(set.covering(asked.prefix()))
          .containsExactlyInAnyOrderElementsOf(
              model.stream().filter(vrp -> vrp.prefix().contains(asked.prefix())).toList());
    }
  }
}
