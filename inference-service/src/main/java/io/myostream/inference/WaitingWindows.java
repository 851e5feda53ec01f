package io.myostream.inference;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The windows of devices whose model is still loading, in each device's order and within a bound.
 */
final class WaitingWindows {
  private static final int BYTES_PER_WINDOW = 400;

  private final long maxBytes;
  private final Map<String, Deque<Arrival>> byDevice = new HashMap<>();
  private long bytes;

  WaitingWindows(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  private static long bytesOf(Arrival arrival) {
    return (long) BYTES_PER_WINDOW + arrival.window().getTensor().remaining();
  }

  boolean isEmpty() {
    return byDevice.isEmpty();
  }

  boolean holds(String deviceId) {
    return byDevice.containsKey(deviceId);
  }

  /** Adds a window. If there is no room, its device's oldest makes way, and is returned. */
  Optional<Arrival> add(Arrival arrival) {
    Deque<Arrival> queue =
        byDevice.computeIfAbsent(arrival.window().getDeviceId(), id -> new ArrayDeque<>());
    queue.addLast(arrival);
    bytes += bytesOf(arrival);
    return bytes > maxBytes ? Optional.of(takeFirst(queue)) : Optional.empty();
  }

  /** Removes each device's first windows for as long as they meet a condition, and returns them. */
  List<Arrival> takeWhile(Predicate<Arrival> condition) {
    List<Arrival> taken = new ArrayList<>();
    for (Deque<Arrival> queue : byDevice.values()) {
      while (!queue.isEmpty() && condition.test(queue.getFirst())) {
        taken.add(takeFirst(queue));
      }
    }
    byDevice.values().removeIf(Deque::isEmpty);
    return taken;
  }

  void drop(Predicate<Arrival> condition) {
    byDevice.values().forEach(queue -> queue.removeIf(condition));
    byDevice.values().removeIf(Deque::isEmpty);
    bytes =
        byDevice.values().stream().flatMap(Deque::stream).mapToLong(WaitingWindows::bytesOf).sum();
  }

  private Arrival takeFirst(Deque<Arrival> queue) {
    Arrival first = queue.removeFirst();
    bytes -= bytesOf(first);
    return first;
  }
}
