package io.myostream.training.label;

import io.myostream.platform.kafka.Unavailable;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Refusal;
import io.myostream.signal.Signal;
import io.myostream.training.label.FrameLog.Range;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Finds the samples of some labels of one session in the frames topic. Each step reads little, so
 * that many searches can take turns on one thread.
 *
 * <p>It goes backwards from where the topic ended when it began: through the recent frames of every
 * partition, the device's own first, and then through the older ones, up to a limit of bytes. A
 * device's sessions follow one another, so it jumps over any stretch that has the same unwanted
 * session at both ends. It also follows the device's partition forwards, for samples yet to come.
 */
final class FrameSearch {
  private static final Logger LOG = Logger.getLogger(FrameSearch.class);

  /** The offsets that are read at a time. */
  static final int BLOCK = 1000;

  /** A device that has no status cannot have older frames, unless window-service is far behind. */
  private static final Duration RECENT = Duration.ofMinutes(2);

  private final FrameLog log;
  private final String deviceId;
  private final String sessionId;
  private final Collection<Excerpt> excerpts;
  private final Supplier<Optional<DeviceStatus>> status;
  private final long recentMillis;
  private final Deque<Cursor> backwards = new ArrayDeque<>();
  private final Map<Integer, Long> forwards = new HashMap<>();
  private final Set<Integer> foundIn = new HashSet<>();
  private long bytesLeft;

  /** How far back one partition has been read. */
  private static final class Cursor {
    final int partition;
    final long start;
    long position;
    boolean pastRecent;

    /** The session at {@link #position}, if the frames there are of no use. */
    @Nullable String skippable;

    long jump;

    Cursor(int partition, Range range) {
      this.partition = partition;
      start = range.start();
      position = range.end();
    }
  }

  /** What a run of records held. */
  private static final class Block {
    long bytes;
    long oldestMillis = Long.MAX_VALUE;
    @Nullable EmgFrame firstOfDevice;
    boolean hasSession;
  }

  /** The excerpts are a view, from which the caller removes those that it no longer needs. */
  FrameSearch(
      FrameLog log,
      Map<Integer, Range> ranges,
      String deviceId,
      String sessionId,
      Collection<Excerpt> excerpts,
      Supplier<Optional<DeviceStatus>> status,
      long maxBytes,
      Instant now) {
    this.log = log;
    this.deviceId = deviceId;
    this.sessionId = sessionId;
    this.excerpts = excerpts;
    this.status = status;
    bytesLeft = maxBytes;
    recentMillis = now.minus(RECENT).toEpochMilli();
    int own = ownPartition();
    ranges.entrySet().stream()
        .sorted(Comparator.comparing(one -> one.getKey() != own))
        .forEach(one -> backwards.add(new Cursor(one.getKey(), one.getValue())));
    ranges.forEach((partition, range) -> forwards.put(partition, range.end()));
  }

  private int ownPartition() {
    return status
        .get()
        .map(DeviceStatus::getPartition)
        .filter(partition -> partition >= 0)
        .orElseGet(() -> log.defaultPartition(deviceId));
  }

  /** Reads a block in each direction, and returns whether there is more to read right away. */
  boolean step(Map<Integer, Range> ranges) {
    backwards.removeIf(cursor -> cursor.position <= cursor.start);
    if (isGoingBack()) {
      stepBack(backwards.getFirst());
    }
    boolean behind = false;
    if (!excerpts.stream().allMatch(Excerpt::hasSeenItsEnd)) {
      Set<Integer> followed = new HashSet<>(foundIn);
      followed.add(ownPartition());
      for (int partition : followed) {
        long from = forwards.getOrDefault(partition, 0L);
        long end = ranges.getOrDefault(partition, new Range(0, 0)).end();
        if (from < end) {
          long to = Math.min(end, from + BLOCK);
          read(partition, from, to, true);
          forwards.put(partition, to);
          behind |= to < end;
        }
      }
    }
    return behind || isGoingBack();
  }

  /** Whether older frames may still add to an excerpt. */
  boolean isGoingBack() {
    return !backwards.isEmpty()
        && bytesLeft > 0
        && !excerpts.stream().allMatch(Excerpt::hasSeenItsStart);
  }

  /** Whether it left older frames unread because of its limit. */
  boolean reachedItsLimit() {
    return bytesLeft <= 0 && !backwards.isEmpty();
  }

  private void stepBack(Cursor cursor) {
    while (cursor.jump > BLOCK && cursor.position - cursor.jump < cursor.start) {
      cursor.jump /= 2;
    }
    Block block = cursor.jump > BLOCK ? jumpBack(cursor) : readBack(cursor);
    if (block == null) {
      return;
    }
    boolean complete = excerpts.stream().allMatch(Excerpt::hasSeenItsFirstSample);
    boolean found = foundIn.contains(cursor.partition);
    if (cursor.position <= cursor.start
        || (found && !block.hasSession && (complete || block.firstOfDevice != null))) {
      // This partition has nothing older of the session.
      backwards.remove(cursor);
      if (complete) {
        backwards.clear();
      }
    } else if (!found && !cursor.pastRecent && block.oldestMillis < recentMillis) {
      backwards.remove(cursor);
      status.get().ifPresent(device -> postpone(cursor, device));
    }
  }

  private Block readBack(Cursor cursor) {
    long from = Math.max(cursor.start, cursor.position - BLOCK);
    Block block = read(cursor.partition, from, cursor.position, true);
    bytesLeft -= block.bytes;
    cursor.position = from;
    cursor.skippable = skippableSession(block);
    cursor.jump = cursor.skippable == null ? 0 : 2L * BLOCK;
    return block;
  }

  /** Tries a jump, and returns the block where it landed, or null if it went too far. */
  private @Nullable Block jumpBack(Cursor cursor) {
    long from = cursor.position - cursor.jump;
    Block block = read(cursor.partition, from, from + BLOCK, false);
    bytesLeft -= block.bytes;
    String there = skippableSession(block);
    if (there == null || !there.equals(cursor.skippable)) {
      cursor.jump /= 2;
      return null;
    }
    cursor.position = from;
    cursor.jump *= 2;
    return block;
  }

  /** The session at a block's start, if it is another one, or already past every label. */
  private @Nullable String skippableSession(Block block) {
    EmgFrame first = block.firstOfDevice;
    return first != null
            && (!first.getSessionId().equals(sessionId)
                || excerpts.stream().allMatch(one -> one.endsBy(first.getFirstSample())))
        ? first.getSessionId()
        : null;
  }

  /** Leaves a partition's older frames for later, from where the device fell silent. */
  private void postpone(Cursor cursor, DeviceStatus device) {
    cursor.pastRecent = true;
    if (!device.getStreaming()) {
      long silentMillis = device.getLastFrameAtMicros() / 1000 + RECENT.toMillis();
      cursor.position = Math.min(cursor.position, log.offsetAt(cursor.partition, silentMillis));
    }
    backwards.add(cursor);
  }

  private Block read(int partition, long from, long to, boolean offer) {
    Block block = new Block();
    log.read(
        partition,
        from,
        to,
        record -> {
          block.oldestMillis = Math.min(block.oldestMillis, record.timestamp());
          if (record.value() != null) {
            block.bytes += record.value().length;
            if (deviceId.equals(record.key())) {
              take(record, block, offer);
            }
          }
        });
    return block;
  }

  private void take(ConsumerRecord<String, byte[]> record, Block block, boolean offer) {
    try {
      EmgFrame frame = log.decode(record.value());
      if (!frame.getDeviceId().equals(deviceId)) {
        return;
      }
      Signal samples = new Signal(Frames.values(frame));
      if (block.firstOfDevice == null) {
        block.firstOfDevice = frame;
      }
      if (frame.getSessionId().equals(sessionId)) {
        block.hasSession = true;
        if (offer) {
          foundIn.add(record.partition());
          excerpts.forEach(excerpt -> excerpt.offer(frame, samples, 1000 * record.timestamp()));
        }
      }
    } catch (Refusal e) {
      if (e.reason() == Refusal.Reason.NO_REGISTRY) {
        throw new Unavailable("deliver frames that can be read", e);
      }
      // window-service has put it among the dead letters. Here it leaves a gap.
      LOG.debug(e.getMessage());
    }
  }
}
