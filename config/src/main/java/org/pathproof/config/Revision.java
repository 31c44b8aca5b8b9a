package org.pathproof.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The configuration as it was read at one time.
 *
 * @param fixed the text of each setting that a running agent cannot change, by its key
 */
public record Revision(Config config, Map<String, String> fixed) {

  public static Revision load(Path file, List<? extends RouterKind> kinds, List<Path> baseline) {
    Setting root = YamlReader.read(file);
    Config config = ConfigLoader.load(root, kinds, baseline);
    Map<String, String> fixed = new TreeMap<>();
    collect(root, fixed);
    for (int i = 0; i < config.routers().size(); i++) {
      RouterConfig router = config.routers().get(i);
      if (router.input() == RouterConfig.Input.BGP
          || !router.attestation().equals(AttestationConfig.OFF)
          || config.traceback() != null) {
        // These parts are built around who the neighbours are.
        fixed.put(
            "routers[" + i + "].neighbors",
            router.neighbors().values().stream()
                .map(neighbor -> neighbor.address() + " " + neighbor.id() + " " + neighbor.asn())
                .sorted()
                .toList()
                .toString());
      }
    }
    return new Revision(config, fixed);
  }

  private static void collect(Setting setting, Map<String, String> fixed) {
    Setting.OnReload mark = setting.marks().get(setting.key());
    if (mark == Setting.OnReload.APPLIED) {
      return;
    }
    if (setting.content() instanceof Setting.Mapping mapping) {
      mapping.entries().values().forEach(entry -> collect(entry, fixed));
    } else if (setting.content() instanceof Setting.Items list) {
      list.items().forEach(item -> collect(item, fixed));
    } else if (setting.content() instanceof String text) {
      fixed.put(
          setting.key(),
          mark == Setting.OnReload.RESTARTS_IF_FILE_CHANGED
              ? text + " " + setting.resolve(text.strip()).toFile().lastModified()
              : text);
    }
  }

  /** The keys for which the agent must be built anew to get from here to {@code next}. */
  public List<String> needsRestartFor(Revision next) {
    return Stream.concat(fixed.keySet().stream(), next.fixed.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(fixed.get(key), next.fixed.get(key)))
        .toList();
  }
}
