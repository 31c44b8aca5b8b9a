package org.pathproof.agent.state;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.View;
import org.pathproof.policy.verdict.CheckRequest;
import org.pathproof.policy.verdict.FinishedProbe;
import org.pathproof.policy.verdict.SavedPrefix;
import org.pathproof.policy.verdict.SavedVerdict;

/**
 * A {@link SavedPrefix} as format 1 stores it. Enumerations go by name, so that their order is
 * free.
 */
final class SavedPrefixCodec {
  private SavedPrefixCodec() {}

  static void write(DataOutputStream out, SavedPrefix saved) throws IOException {
    write(out, saved.prefix().address());
    out.writeByte(saved.prefix().length());
    out.writeInt(saved.paths().size());
    for (SavedPrefix.Path path : saved.paths()) {
      out.writeUTF(path.peer().type().name());
      out.writeLong(path.peer().distinguisher());
      write(out, path.peer().address());
      out.writeInt((int) path.peerAs());
      write(out, path.localAddress());
      out.writeUTF(path.view().name());
      out.writeInt(path.pathId());
      write(out, path.attributes());
      write(out, path.verdict());
      writeText(out, Objects.requireNonNullElse(path.failedCheck(), ""));
      out.writeBoolean(path.fastest());
    }
  }

  static SavedPrefix read(DataInputStream in) throws IOException {
    Prefix prefix = Prefix.of(address(in), in.readUnsignedByte());
    List<SavedPrefix.Path> paths = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      paths.add(
          new SavedPrefix.Path(
              new Peer(Peer.Type.valueOf(in.readUTF()), in.readLong(), address(in)),
              Integer.toUnsignedLong(in.readInt()),
              optionalAddress(in),
              View.valueOf(in.readUTF()),
              in.readInt(),
              attributes(in),
              verdict(in),
              optionalText(in),
              in.readBoolean()));
    }
    return new SavedPrefix(prefix, paths);
  }

  private static void write(DataOutputStream out, PathAttributes attributes) throws IOException {
    out.writeByte(attributes.origin());
    List<AsPath.Segment> segments = attributes.asPath().segments();
    out.writeShort(segments.size());
    for (AsPath.Segment segment : segments) {
      out.writeByte(segment.type());
      out.writeShort(segment.asns().size());
      for (long asn : segment.asns()) {
        out.writeInt((int) asn);
      }
    }
    write(out, attributes.nextHop());
    out.writeLong(attributes.med());
    out.writeLong(attributes.localPref());
    out.writeShort(attributes.communities().size());
    for (int community : attributes.communities()) {
      out.writeInt(community);
    }
    out.writeShort(attributes.largeCommunities().size());
    for (LargeCommunity community : attributes.largeCommunities()) {
      out.writeInt(community.global());
      out.writeInt(community.first());
      out.writeInt(community.second());
    }
    out.writeInt(attributes.others().size());
    out.write(attributes.others().toArray());
  }

  private static PathAttributes attributes(DataInputStream in) throws IOException {
    int origin = in.readUnsignedByte();
    AsPath.Builder asPath = new AsPath.Builder();
    for (int segments = in.readUnsignedShort(); segments > 0; segments--) {
      asPath.segment(in.readUnsignedByte());
      for (int left = in.readUnsignedShort(); left > 0; left--) {
        asPath.add(in.readInt());
      }
    }
    IpAddress nextHop = optionalAddress(in);
    long med = in.readLong();
    long localPref = in.readLong();
    List<Integer> communities = new ArrayList<>();
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      communities.add(in.readInt());
    }
    List<LargeCommunity> large = new ArrayList<>();
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      large.add(new LargeCommunity(in.readInt(), in.readInt(), in.readInt()));
    }
    byte[] others = in.readNBytes(in.readInt());
    return new PathAttributes(
        origin,
        asPath.build(),
        nextHop,
        med,
        localPref,
        communities,
        large,
        Bytes.copyOf(others, 0, others.length));
  }

  private static void write(DataOutputStream out, @Nullable SavedVerdict verdict)
      throws IOException {
    out.writeBoolean(verdict != null);
    if (verdict == null) {
      return;
    }
    ProbeResult result = verdict.evidence().result();
    out.writeUTF(verdict.request().source().name());
    write(out, verdict.request().validator());
    out.writeBoolean(verdict.works());
    out.writeLong(verdict.since());
    out.writeLong(verdict.evidence().at());
    out.writeUTF(result.outcome().name());
    writeText(out, result.detail());
    out.writeLong(result.roundTrip() == null ? -1 : result.roundTrip().toNanos());
    out.writeInt(verdict.flaps().size());
    for (long flap : verdict.flaps()) {
      out.writeLong(flap);
    }
  }

  private static @Nullable SavedVerdict verdict(DataInputStream in) throws IOException {
    if (!in.readBoolean()) {
      return null;
    }
    CheckRequest request = new CheckRequest(CheckRequest.Source.valueOf(in.readUTF()), address(in));
    boolean works = in.readBoolean();
    long since = in.readLong();
    FinishedProbe evidence =
        new FinishedProbe(
            in.readLong(),
            new ProbeResult(
                ProbeResult.Outcome.valueOf(in.readUTF()), in.readUTF(), roundTrip(in.readLong())));
    List<Long> flaps = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      flaps.add(in.readLong());
    }
    return new SavedVerdict(request, works, since, evidence, flaps);
  }

  private static @Nullable Duration roundTrip(long nanos) {
    return nanos < 0 ? null : Duration.ofNanos(nanos);
  }

  /** A reason can quote an AS path of any length, and the field holds 65,535 bytes. */
  private static void writeText(DataOutputStream out, String text) throws IOException {
    out.writeUTF(text.substring(0, Math.min(text.length(), 0xffff / 3)));
  }

  private static @Nullable String optionalText(DataInputStream in) throws IOException {
    String text = in.readUTF();
    return text.isEmpty() ? null : text;
  }

  static void write(DataOutputStream out, @Nullable IpAddress address) throws IOException {
    byte[] bytes = address == null ? new byte[0] : address.toBytes();
    out.writeByte(bytes.length);
    out.write(bytes);
  }

  static IpAddress address(DataInputStream in) throws IOException {
    return IpAddress.of(in.readNBytes(in.readUnsignedByte()));
  }

  private static @Nullable IpAddress optionalAddress(DataInputStream in) throws IOException {
    byte[] bytes = in.readNBytes(in.readUnsignedByte());
    return bytes.length == 0 ? null : IpAddress.of(bytes);
  }
}
