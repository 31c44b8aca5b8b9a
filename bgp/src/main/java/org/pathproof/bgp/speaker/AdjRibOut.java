package org.pathproof.bgp.speaker;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.MessageHeader;
import org.pathproof.bgp.UnencodableException;
import org.pathproof.bgp.UpdateEncoder;
import org.pathproof.bgp.speaker.Batch.Route;
import org.pathproof.model.Family;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;

/**
 * The routes that the peer should have, those that it has, and the UPDATEs that close the gap. A
 * prefix waits in at most one batch, so a slow peer costs no more memory than a fast one.
 */
final class AdjRibOut {
  private final ErrorLog errors;
  private final Map<Prefix, Route> routes = new HashMap<>();
  private final Map<Batch.Key, Batch> withdrawals = new LinkedHashMap<>();
  private final Map<Batch.Key, Batch> announcements = new LinkedHashMap<>();
  private final Set<Family> endOfRibDue = EnumSet.noneOf(Family.class);
  private final Set<Family> refreshDue = EnumSet.noneOf(Family.class);
  private Set<Family> families = Set.of();

  /** Null while the session is down. */
  private @Nullable UpdateEncoder encoder;

  private int advertised;
  private int waiting;
  private int waitingInitial;

  AdjRibOut(ErrorLog errors) {
    this.errors = errors;
  }

  int advertised() {
    return advertised;
  }

  int waiting() {
    return waiting;
  }

  /** Null attributes withdraw the route. */
  void set(Prefix prefix, @Nullable PathAttributes attributes) {
    Route route =
        attributes == null ? routes.get(prefix) : routes.computeIfAbsent(prefix, Route::new);
    if (route != null && !Objects.equals(route.wanted, attributes)) {
      route.wanted = attributes;
      route.refused = false;
      settle(route);
    }
  }

  void clear() {
    List.copyOf(routes.keySet()).forEach(prefix -> set(prefix, null));
  }

  void up(UpdateEncoder agreedEncoder, Set<Family> agreedFamilies) {
    encoder = agreedEncoder;
    families = agreedFamilies;
    endOfRibDue.addAll(families);
    for (Route route : routes.values()) {
      route.initial = true;
      waitingInitial++;
      settle(route);
    }
  }

  void down() {
    encoder = null;
    endOfRibDue.clear();
    refreshDue.clear();
    for (Route route : List.copyOf(routes.values())) {
      route.refused = false;
      record(route, null);
    }
  }

  void refresh(Family family) {
    refreshDue.add(family);
  }

  /** Appends UPDATEs while there are any and there is room, and returns how many. */
  int write(ByteBuffer out) {
    UpdateEncoder update = encoder;
    if (update == null) {
      return 0;
    }
    int messages = 0;
    while (out.remaining() >= MessageHeader.LONGEST_MESSAGE) {
      if (!withdrawals.isEmpty()) {
        messages += pack(withdrawals, update, out) ? 1 : 0;
      } else if (waitingInitial == 0 && !endOfRibDue.isEmpty()) {
        Family family = endOfRibDue.iterator().next();
        endOfRibDue.remove(family);
        update.beginWithdrawal(family);
        update.finish(out);
        messages++;
      } else if (!refreshDue.isEmpty()) {
        requeue();
      } else if (!announcements.isEmpty()) {
        messages += pack(announcements, update, out) ? 1 : 0;
      } else {
        break;
      }
    }
    return messages;
  }

  private void requeue() {
    for (Route route : routes.values()) {
      if (route.sent != null && refreshDue.contains(route.prefix.family())) {
        route.requested = true;
        if (route.batch == null) {
          settle(route);
        }
      }
    }
    refreshDue.clear();
  }

  /** Writes one UPDATE from the oldest batch. False if it refused routes instead. */
  private boolean pack(Map<Batch.Key, Batch> queue, UpdateEncoder update, ByteBuffer out) {
    Batch batch = queue.values().iterator().next();
    Family family = batch.key.family();
    PathAttributes attributes = batch.key.attributes();
    if (!families.contains(family)) {
      refuse(batch, Integer.MAX_VALUE, "the peer has not activated " + family + " unicast");
      return false;
    }
    try {
      if (attributes == null) {
        update.beginWithdrawal(family);
      } else {
        update.beginAnnouncement(family, attributes);
      }
    } catch (UnencodableException e) {
      refuse(batch, Integer.MAX_VALUE, String.valueOf(e.getMessage()));
      return false;
    }
    boolean any = false;
    for (Route route = batch.first();
        route != null && update.add(route.prefix);
        route = batch.first()) {
      record(route, attributes == null ? null : route.wanted);
      any = true;
    }
    if (!any) {
      refuse(batch, 1, "its UPDATE would be over " + MessageHeader.LONGEST_MESSAGE + " bytes");
      return false;
    }
    update.finish(out);
    if (batch.first() != null) {
      // To the back, so that a batch that keeps growing cannot hold up the others.
      queue.remove(batch.key);
      queue.put(batch.key, batch);
    }
    return true;
  }

  private void refuse(Batch batch, int most, String why) {
    Prefix example = requireNonNull(batch.first()).prefix;
    int count = 0;
    for (Route route = batch.first(); route != null && count < most; route = batch.first()) {
      route.refused = true;
      settle(route);
      count++;
    }
    errors.report(
        "unencodable", "cannot announce " + example + ", so it is withdrawn: " + why, count);
  }

  /** Notes what the peer now holds. */
  private void record(Route route, @Nullable PathAttributes sent) {
    advertised += (sent == null ? 0 : 1) - (route.sent == null ? 0 : 1);
    route.sent = sent;
    route.requested = false;
    settle(route);
  }

  /** Puts the route in the batch where it now belongs, if any, and forgets it if it is gone. */
  private void settle(Route route) {
    Batch old = route.batch;
    if (old != null) {
      old.remove(route);
      waiting--;
      if (old.first() == null) {
        queueOf(old.key).remove(old.key);
      }
    }
    PathAttributes due = route.refused ? null : route.wanted;
    if (encoder != null && (route.requested || !Objects.equals(due, route.sent))) {
      Batch.Key key = new Batch.Key(route.prefix.family(), due);
      queueOf(key).computeIfAbsent(key, Batch::new).add(route);
      waiting++;
      return;
    }
    if (route.initial) {
      route.initial = false;
      waitingInitial--;
    }
    if (route.wanted == null) {
      routes.remove(route.prefix);
    }
  }

  private Map<Batch.Key, Batch> queueOf(Batch.Key key) {
    return key.attributes() == null ? withdrawals : announcements;
  }
}
