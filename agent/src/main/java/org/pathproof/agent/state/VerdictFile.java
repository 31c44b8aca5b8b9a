package org.pathproof.agent.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.verdict.SavedPrefix;
import org.pathproof.rtr.RtrPosition;
import org.slf4j.LoggerFactory;

/**
 * One router's verdicts on disk: a header, then frames that each have a length, a CRC-32C, the
 * time, a {@link Checkpoint} and some prefixes. A later entry for a prefix replaces an earlier one.
 *
 * <p>Changes are appended, so a crash costs the last frame at most. A new file gets its name only
 * when it is whole.
 */
public final class VerdictFile implements AutoCloseable {
  private static final byte[] MAGIC = "pathproof verdicts\n".getBytes(UTF_8);
  private static final int VERSION = 1;

  private final Path file;
  private final Path draft;
  private @Nullable FileChannel out;
  private boolean drafting;

  public VerdictFile(Path stateDir, String router) {
    file = stateDir.resolve("verdicts").resolve(router + ".bin");
    draft = file.resolveSibling(router + ".bin.new");
  }

  public Path path() {
    return file;
  }

  /** Null if there is no file. */
  public @Nullable StoredVerdicts read() throws IOException {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
        throw new IOException("it is not a file of verdicts");
      }
      int version = in.readInt();
      if (version != VERSION) {
        throw new IOException("it has format " + version + ", and this version reads " + VERSION);
      }
      Map<Prefix, SavedPrefix> prefixes = new HashMap<>();
      StoredVerdicts stored = null;
      for (byte[] frame = nextFrame(in); frame != null; frame = nextFrame(in)) {
        stored = apply(new DataInputStream(new ByteArrayInputStream(frame)), prefixes);
      }
      if (stored == null) {
        throw new EOFException();
      }
      return stored;
    } catch (NoSuchFileException e) {
      return null;
    } catch (EOFException | IllegalArgumentException e) {
      throw new IOException("it is damaged", e);
    }
  }

  /** Null at the end, and for a last frame that a crash has cut short. */
  private static byte @Nullable [] nextFrame(DataInputStream in) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(in.readNBytes(12));
    if (header.remaining() < 12) {
      return null;
    }
    int length = header.getInt();
    // The length is there twice, or damage to it would look like a frame cut short.
    if (header.getInt() != ~length) {
      throw new IOException("it is damaged");
    }
    byte[] frame = in.readNBytes(length);
    if (frame.length < length) {
      return null;
    }
    if (header.getInt() != checksum(frame)) {
      throw new IOException("it is damaged");
    }
    return frame;
  }

  private static int checksum(byte[] frame) {
    CRC32C crc = new CRC32C();
    crc.update(frame);
    return (int) crc.getValue();
  }

  private static StoredVerdicts apply(DataInputStream frame, Map<Prefix, SavedPrefix> prefixes)
      throws IOException {
    long at = frame.readLong();
    RtrPosition position =
        frame.readBoolean()
            ? new RtrPosition(frame.readInt(), frame.readLong(), frame.readLong())
            : null;
    long vrpDigest = frame.readLong();
    List<IpAddress> unrefreshed = new ArrayList<>();
    for (int left = frame.readInt(); left > 0; left--) {
      unrefreshed.add(SavedPrefixCodec.address(frame));
    }
    while (frame.available() > 0) {
      SavedPrefix saved = SavedPrefixCodec.read(frame);
      prefixes.compute(saved.prefix(), (prefix, earlier) -> saved.paths().isEmpty() ? null : saved);
    }
    return new StoredVerdicts(
        prefixes, at, new Checkpoint(position, new Refreshes.Owed(vrpDigest, unrefreshed)));
  }

  /** What is appended from now on goes to a new file, which {@link #finishDraft} puts in place. */
  public void beginDraft() throws IOException {
    close();
    Files.createDirectories(file.getParent());
    out =
        FileChannel.open(
            draft,
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.WRITE);
    drafting = true;
    write(ByteBuffer.allocate(MAGIC.length + 4).put(MAGIC).putInt(VERSION));
  }

  /** Does nothing if there is no draft. */
  public void finishDraft() throws IOException {
    if (drafting) {
      requireNonNull(out).force(true);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      drafting = false;
    }
  }

  public void append(List<SavedPrefix> prefixes, long now, Checkpoint checkpoint)
      throws IOException {
    RtrPosition position = checkpoint.position();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream data = new DataOutputStream(bytes);
    data.writeLong(now);
    data.writeBoolean(position != null);
    if (position != null) {
      data.writeInt(position.session());
      data.writeLong(position.serial());
      data.writeLong(position.digest());
    }
    data.writeLong(checkpoint.refreshes().vrpDigest());
    data.writeInt(checkpoint.refreshes().neighbors().size());
    for (IpAddress neighbor : checkpoint.refreshes().neighbors()) {
      SavedPrefixCodec.write(data, neighbor);
    }
    for (SavedPrefix saved : prefixes) {
      SavedPrefixCodec.write(data, saved);
    }
    byte[] frame = bytes.toByteArray();
    write(
        ByteBuffer.allocate(12 + frame.length)
            .putInt(frame.length)
            .putInt(~frame.length)
            .putInt(checksum(frame))
            .put(frame));
  }

  private void write(ByteBuffer filled) throws IOException {
    filled.flip();
    while (filled.hasRemaining()) {
      requireNonNull(out).write(filled);
    }
  }

  /**
   * For when the file has fallen behind: a restart is safer without verdicts than with old ones.
   */
  public void discard() {
    close();
    var unusedDraft = draft.toFile().delete();
    var unused = file.toFile().delete();
  }

  @Override
  public void close() {
    try {
      if (out != null) {
        out.close();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(VerdictFile.class).debug("closing {}", file, e);
    }
    out = null;
    drafting = false;
  }
}
