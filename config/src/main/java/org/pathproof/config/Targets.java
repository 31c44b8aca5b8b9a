package org.pathproof.config;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;
import org.pathproof.policy.verdict.Requests;

/** Reads the operator's targets, from the configuration and from a hit-list file. */
final class Targets {
  private static final int FILE_LIMIT_MEGABYTES = 256;
  private static final Pattern SEPARATORS = Pattern.compile("[\\s,;|\"']+");
  private static final Pattern LOOKS_LIKE_ADDRESS =
      Pattern.compile(
          "[0-9]+\\.[0-9]+\\.[0-9]+[./]|::|:[0-9a-fA-F]+:[0-9a-fA-F]+:|[.:][0-9a-fA-F]+/[0-9]");

  private Targets() {}

  static Map<Prefix, IpAddress> load(Setting list, Setting fileSetting) {
    Map<Prefix, IpAddress> listed = new HashMap<>();
    for (Setting item : list.items()) {
      item.withKeys("prefix", "address");
      Prefix prefix = item.get("prefix").required("203.0.113.0/24", Prefix::parse);
      item.get("address")
          .required("203.0.113.1", text -> add(listed, prefix, IpAddress.parse(text)));
    }
    Path file = fileSetting.optional(fileSetting::existingFile);
    Map<Prefix, IpAddress> targets = file == null ? new HashMap<>() : readHitList(file);
    // The configuration corrects a hit list that comes from elsewhere.
    targets.putAll(listed);
    return Collections.unmodifiableMap(targets);
  }

  private static IpAddress add(Map<Prefix, IpAddress> targets, Prefix prefix, IpAddress address) {
    String unfit = Requests.unfit(address, prefix);
    if (unfit != null) {
      throw new IllegalArgumentException(unfit + "; choose a host within the prefix");
    }
    IpAddress earlier = targets.put(prefix, address);
    if (earlier != null && !earlier.equals(address)) {
      throw new IllegalArgumentException(
          prefix + " already has the target " + earlier + "; keep one of the two");
    }
    return address;
  }

  /** One prefix and one address a line, in either order. Titles may stand above the first. */
  private static Map<Prefix, IpAddress> readHitList(Path file) {
    Map<Prefix, IpAddress> targets = new HashMap<>();
    Iterator<String> lines = TextFile.read(file, FILE_LIMIT_MEGABYTES).lines().iterator();
    int titles = 0;
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next().split("#", 2)[0];
      List<String> fields =
          SEPARATORS.splitAsStream(line).filter(field -> !field.isEmpty()).toList();
      if (fields.isEmpty()) {
        continue;
      }
      if (targets.isEmpty() && !LOOKS_LIKE_ADDRESS.matcher(line).find() && ++titles <= 3) {
        continue;
      }
      try {
        List<String> pair = pair(line, fields);
        int prefixField = pair.get(1).contains("/") && !pair.get(0).contains("/") ? 1 : 0;
        add(
            targets,
            Prefix.parse(pair.get(prefixField)),
            IpAddress.parse(pair.get(1 - prefixField)));
      } catch (IllegalArgumentException e) {
        throw new ConfigException(file, number, String.valueOf(e.getMessage()));
      }
    }
    // An export that failed must not quietly end all checks.
    if (targets.isEmpty()) {
      throw new ConfigException(
          file,
          1,
          "no targets in this file; write lines like '203.0.113.0/24 203.0.113.1', or remove"
              + " targets-file");
    }
    return targets;
  }

  /** The first two fields, or else the only two that look like addresses. */
  private static List<String> pair(String line, List<String> fields) {
    List<String> likely = fields.stream().filter(LOOKS_LIKE_ADDRESS.asPredicate()).toList();
    if (likely.size() == 2
        || (likely.size() > 2 && likely.subList(0, 2).equals(fields.subList(0, 2)))) {
      return likely.subList(0, 2);
    }
    throw new IllegalArgumentException(
        "expected one prefix and one address, like '203.0.113.0/24 203.0.113.1', not "
            + Text.quoted(line));
  }
}
