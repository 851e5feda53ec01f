package io.myostream.window;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.SessionSnapshot;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jboss.logging.Logger;

/**
 * Keeps two snapshots of each session, because the changelog may be ahead of the committed offset.
 *
 * <p>The invariant: a session carries on from a snapshot all of whose windows are stored. A commit
 * writes the snapshots, waits for every output, and only then commits the offset:
 *
 * <pre>
 * snapshot@90, flush, commit 91 | frames 91-120 | snapshot@120, crash before the flush ends
 * </pre>
 *
 * Kafka may now hold the snapshot at 120 but not the windows before it. Frames come again from 91,
 * and the newer snapshot would drop them as repeats, so the one at 90 is the right one.
 *
 * <p>Only the stream thread may call this class.
 */
final class Snapshots {
  /** Leaves room for the rest of the record within Kafka's default limit. */
  private static final int MAX_PATH_BYTES = 900_000;

  private static final Logger LOG = Logger.getLogger(Snapshots.class);
  private static final int SLOTS = 2;

  /** A snapshot and which of the device's slots holds it. */
  record Stored(int slot, SessionSnapshot snapshot) {}

  private final KeyValueStore<String, byte[]> store;

  Snapshots(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  /** The devices that have any. */
  Set<String> devices() {
    Set<String> devices = new HashSet<>();
    try (KeyValueIterator<String, byte[]> saved = store.all()) {
      saved.forEachRemaining(entry -> devices.add(entry.key.substring(1)));
    }
    return devices;
  }

  /** The state to carry on from with the frame at this offset; empty to start afresh. */
  Optional<Stored> before(String deviceId, long offset) {
    List<Stored> both =
        IntStream.range(0, SLOTS)
            .mapToObj(slot -> read(deviceId, slot))
            .flatMap(Optional::stream)
            .sorted(Comparator.comparingLong(stored -> stored.snapshot().getOffset()))
            .toList();
    if (!both.isEmpty() && both.get(both.size() - 1).snapshot().getOffset() < offset) {
      return Optional.of(both.get(both.size() - 1));
    }
    // The older one's windows were all stored before the newer one was taken.
    return both.size() == SLOTS ? Optional.of(both.get(0)) : Optional.empty();
  }

  private Optional<Stored> read(String deviceId, int slot) {
    try {
      return Optional.ofNullable(store.get(slot + deviceId))
          .map(bytes -> new Stored(slot, Codec.SESSION.decode(bytes)));
    } catch (Refusal e) {
      LOG.warnf("A snapshot of %s is passed over: %s", deviceId, e.getMessage());
      return Optional.empty();
    }
  }

  /** Writes over the slot after the last one, and returns it. */
  int save(String deviceId, int lastSlot, SessionSnapshot snapshot) {
    if (snapshot.getPath().remaining() > MAX_PATH_BYTES) {
      // After a crash, such a session keeps its counters and restarts its filters, as after a gap.
      snapshot.setPath(ByteBuffer.allocate(0));
    }
    int slot = (lastSlot + 1) % SLOTS;
    store.put(slot + deviceId, Codec.SESSION.encode(snapshot));
    return slot;
  }

  void delete(String deviceId) {
    IntStream.range(0, SLOTS)
        .mapToObj(slot -> slot + deviceId)
        .filter(key -> store.get(key) != null)
        .forEach(store::delete);
  }
}
