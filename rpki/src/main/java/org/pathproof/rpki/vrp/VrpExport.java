package org.pathproof.rpki.vrp;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Aspa;
import org.pathproof.model.RouterKey;
import org.pathproof.model.RpkiData;
import org.pathproof.model.TextInput;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpList;
import org.pathproof.model.VrpSet;

/** One export of another validator: its data, when that was built, and when each record expires. */
public final class VrpExport {
  /** The whole RPKI has under a million. */
  static final int MOST_RECORDS = 20_000_000;

  record Expiring<T>(T value, long expires) {}

  /** Gathers what a parser finds. */
  static final class Builder {
    private final VrpList vrps = new VrpList();
    private final LongArrayList expiries = new LongArrayList();
    final List<Expiring<Aspa>> aspas = new ArrayList<>();
    final List<Expiring<RouterKey>> keys = new ArrayList<>();
    @Nullable Instant builtAt;

    boolean isEmpty() {
      return vrps.isEmpty();
    }

    void add(Vrp vrp, long expires) {
      if (vrps.size() == MOST_RECORDS) {
        throw new IllegalArgumentException("more than the limit of " + MOST_RECORDS + " records");
      }
      vrps.add(vrp);
      expiries.add(expires);
    }
  }

  private final VrpSet vrps;

  /** In the order of {@link #vrps}. */
  private final long[] vrpExpiries;

  private final List<Expiring<Aspa>> aspas;
  private final List<Expiring<RouterKey>> keys;
  private final @Nullable Instant builtAt;

  private VrpExport(Builder found) {
    vrps = VrpSet.of(found.vrps);
    vrpExpiries = new long[vrps.size()];
    for (int i = 0; i < found.vrps.size(); i++) {
      int index = vrps.indexOf(found.vrps.get(i));
      vrpExpiries[index] = Math.max(vrpExpiries[index], found.expiries.getLong(i));
    }
    aspas = found.aspas;
    keys = found.keys;
    builtAt = found.builtAt;
  }

  /** Reads JSON or CSV, plain or compressed. Any fault refuses the whole, and names its line. */
  public static VrpExport read(InputStream in) throws IOException {
    return read(in, TextInput.LIMIT_BYTES);
  }

  static VrpExport read(InputStream in, long limitBytes) throws IOException {
    Builder found = new Builder();
    try (BufferedReader text = TextInput.open(in, limitBytes)) {
      char[] start = new char[256];
      text.mark(start.length);
      String opening = new String(start, 0, Math.max(0, text.read(start))).strip();
      text.reset();
      if (opening.startsWith("{") || opening.startsWith("[")) {
        JsonExport.read(text, found);
      } else {
        CsvExport.read(text, found);
      }
    } catch (EOFException e) {
      throw new IOException("the compressed data is cut short", e);
    }
    return new VrpExport(found);
  }

  /** Null if the export does not say. */
  public @Nullable Instant builtAt() {
    return builtAt;
  }

  public int size() {
    return vrps.size();
  }

  /** What has not expired by then. {@link Instant#MIN} gives everything. */
  public RpkiData validAt(Instant time) {
    long now = time.getEpochSecond();
    Set<Vrp> expired =
        IntStream.range(0, vrpExpiries.length)
            .filter(i -> vrpExpiries[i] <= now)
            .mapToObj(vrps::get)
            .collect(Collectors.toSet());
    RpkiData others = RpkiData.of(List.of(), unexpired(aspas, now), unexpired(keys, now));
    return new RpkiData(vrps.with(List.of(), expired), others.aspas(), others.routerKeys());
  }

  private static <T> List<T> unexpired(List<Expiring<T>> entries, long now) {
    return entries.stream().filter(entry -> entry.expires > now).map(Expiring::value).toList();
  }

  /** When {@link #validAt} next changes; {@link Instant#MAX} if never. */
  public Instant nextExpiryAfter(Instant time) {
    long next =
        LongStream.concat(
                Arrays.stream(vrpExpiries),
                Stream.concat(aspas.stream(), keys.stream()).mapToLong(Expiring::expires))
            .filter(expires -> expires > time.getEpochSecond())
            .min()
            .orElse(Fields.NEVER);
    return next == Fields.NEVER ? Instant.MAX : Instant.ofEpochSecond(next);
  }
}
