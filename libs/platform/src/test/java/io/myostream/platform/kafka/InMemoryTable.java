package io.myostream.platform.kafka;

import io.myostream.schemas.Refusal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecordBase;

/** A table with no broker behind it. Listeners run on the writer's thread. */
public final class InMemoryTable<V extends SpecificRecordBase> implements Table<V> {
  private final Map<String, V> values = new ConcurrentHashMap<>();
  private final Set<String> unreadable = ConcurrentHashMap.newKeySet();
  private final List<Consumer<V>> listeners = new CopyOnWriteArrayList<>();
  private final AtomicLong version = new AtomicLong();
  private final Queue<Runnable> rivals = new ConcurrentLinkedQueue<>();

  /** Runs another writer between the read and the write of the next {@link #update}. */
  public void raceNextUpdate(Runnable rival) {
    rivals.add(rival);
  }

  /** Behaves as if a later release had written this key. */
  public void markUnreadable(String key) {
    unreadable.add(key);
  }

  @Override
  public Map<String, V> view() {
    return Collections.unmodifiableMap(values);
  }

  @Override
  public Set<String> unreadableKeys() {
    return Set.copyOf(unreadable);
  }

  @Override
  public long version() {
    return version.get();
  }

  @Override
  public int removeIf(Predicate<V> condition) {
    List<String> keys =
        values.keySet().stream().filter(key -> get(key).filter(condition).isPresent()).toList();
    keys.forEach(key -> put(key, null));
    return keys.size();
  }

  @Override
  public Table<V> catchUp() {
    return this;
  }

  @Override
  public void put(String key, V value) {
    if (value != null && unreadable.contains(key)) {
      throw new Refusal(Refusal.Reason.UNDECODABLE, "a later release wrote '" + key + "'");
    }
    unreadable.remove(key);
    values.compute(key, (same, old) -> value);
    version.incrementAndGet();
    if (value != null) {
      listeners.forEach(listener -> listener.accept(value));
    }
  }

  @Override
  public synchronized Optional<V> update(String key, UnaryOperator<Optional<V>> change) {
    if (unreadable.contains(key)) {
      throw new Refusal(Refusal.Reason.UNDECODABLE, "a later release wrote '" + key + "'");
    }
    Optional<V> now = get(key);
    Optional<V> next = change.apply(now);
    Optional.ofNullable(rivals.poll()).ifPresent(Runnable::run);
    if (!get(key).equals(now)) {
      return update(key, change);
    }
    if (!next.equals(now)) {
      put(key, next.orElse(null));
    }
    return next;
  }

  @Override
  public void repair() {}

  @Override
  public void onChange(Consumer<V> listener) {
    listeners.add(listener);
  }

  @Override
  public void close() {}
}
