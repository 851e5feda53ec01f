package io.myostream.training.job;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value derived from a table, which is computed again only when the table has changed. */
final class CachedView<T> implements Supplier<T> {
  private final LongSupplier version;
  private final Supplier<T> compute;
  private long computedAt;
  private @Nullable T value;

  CachedView(LongSupplier version, Supplier<T> compute) {
    this.version = version;
    this.compute = compute;
  }

  @Override
  public synchronized T get() {
    // Read first, so that a change during the computation is noticed next time.
    long now = version.getAsLong();
    if (value == null || now != computedAt) {
      value = compute.get();
      computedAt = now;
    }
    return value;
  }
}
