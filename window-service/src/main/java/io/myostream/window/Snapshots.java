package io.myostream.window;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.SessionSnapshot;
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
 * The two latest snapshots of each device. A crash may keep the newer one but lose windows from
 * before it. Their frames then come again, and must meet the older one, or they would be dropped as
 * repeats.
 */
final class Snapshots {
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
