package io.myostream.platform.wire;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.myostream.platform.log.Failures;
import io.myostream.platform.log.ThrottledLog;
import io.myostream.schemas.Allowance;
import io.myostream.schemas.Refusal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.apache.avro.Schema;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * What the schema registry has said about each id. An id never changes its schema, so a known one
 * outlasts any outage. Each id is looked up by itself, and no lock is held meanwhile.
 *
 * <p>Safe for threads.
 */
final class SchemaCache {
  private static final long LOOKUP_TIMEOUT_MILLIS = 4000;

  /** After a lookup that got no answer, the id is not asked for again for this long. */
  private static final long RETRY_MILLIS = 1000;

  /** An id that had no usable schema is asked for again after this, since it may have one now. */
  private static final long RECHECK_MILLIS = 10_000;

  /** Well after {@link #RECHECK_MILLIS}, so that a lookup's answer is still there to be read. */
  private static final long FORGET_MILLIS = 30_000;

  private static final int LOOKUPS_PER_SECOND = 10;
  private static final int LOOKUP_BURST = 100;

  /** A lookup that gave no schema. */
  private record Miss(Refusal refusal, long atMillis) {
    boolean isOutage() {
      return refusal.reason() == Refusal.Reason.NO_REGISTRY;
    }
  }

  private final ThrottledLog log = new ThrottledLog(SchemaCache.class, Logger.Level.WARN);
  private final IntFunction<CompletableFuture<Schema>> registry;
  private final LongSupplier clockMillis;
  private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
  private final Map<Integer, Miss> misses = new HashMap<>();
  private final Map<Integer, CompletableFuture<Void>> running = new HashMap<>();
  private final Allowance lookups = new Allowance(LOOKUPS_PER_SECOND, LOOKUP_BURST);

  SchemaCache(IntFunction<CompletableFuture<Schema>> registry, LongSupplier clockMillis) {
    this.registry = registry;
    this.clockMillis = clockMillis;
  }

  /** Empty if the id's schema, or its lack of one, is known. Otherwise, the lookup for it. */
  Optional<CompletableFuture<Void>> lookup(int id) {
    return schemas.containsKey(id) ? Optional.empty() : startOrJoin(id);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to the lookup.
  private synchronized Optional<CompletableFuture<Void>> startOrJoin(int id) {
    long now = clockMillis.getAsLong();
    Miss miss = miss(id);
    if (schemas.containsKey(id)
        || (miss != null && !miss.isOutage() && now - miss.atMillis() < RECHECK_MILLIS)) {
      return Optional.empty();
    }
    if (miss != null && miss.isOutage() && now - miss.atMillis() < RETRY_MILLIS) {
      return Optional.of(failedFuture(miss.refusal()));
    }
    CompletableFuture<Void> joined = running.get(id);
    if (joined != null) {
      return Optional.of(joined.copy());
    }
    misses.values().removeIf(old -> now - old.atMillis() > FORGET_MILLIS);
    if (!lookups.take(now)) {
      return Optional.of(failedFuture(notAsked(id)));
    }
    CompletableFuture<Void> lookup = new CompletableFuture<>();
    running.put(id, lookup);
    completedFuture(id)
        .thenCompose(registry::apply)
        .orTimeout(LOOKUP_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
        .whenComplete((schema, failure) -> finish(id, lookup, schema, failure));
    return Optional.of(lookup.copy());
  }

  private void finish(
      int id, CompletableFuture<Void> lookup, Schema schema, @Nullable Throwable failure) {
    Miss miss = failure == null ? null : new Miss(refusal(id, failure), clockMillis.getAsLong());
    synchronized (this) {
      running.remove(id);
      if (miss == null) {
        schemas.put(id, schema);
        misses.remove(id);
      } else {
        misses.put(id, miss);
      }
    }
    if (miss != null && miss.isOutage()) {
      log.log(Refusal.Reason.NO_REGISTRY, "Frames must wait: " + miss.refusal().getMessage());
      lookup.completeExceptionally(miss.refusal());
    } else {
      lookup.complete(null);
    }
  }

  private static Refusal refusal(int id, Throwable failure) {
    return Failures.unwrap(failure) instanceof Refusal unusable
        ? unusable
        : new Refusal(
            Refusal.Reason.NO_REGISTRY,
            "the schema registry did not give the id "
                + id
                + " ("
                + Failures.describe(failure)
                + ")");
  }

  /** The id's schema, or a {@link Refusal}. It waits for a lookup if nothing is known of the id. */
  Schema await(int id) {
    if (!schemas.containsKey(id)) {
      Miss miss = miss(id);
      Optional<CompletableFuture<Void>> lookup = lookup(id);
      if (miss == null || miss.isOutage()) {
        lookup.ifPresent(pending -> pending.exceptionally(failure -> null).join());
      }
    }
    return known(id);
  }

  /** The id's schema, or a {@link Refusal}, as far as that is known now. */
  Schema known(int id) {
    Schema schema = schemas.get(id);
    return schema != null ? schema : knownOrRefused(id);
  }

  private synchronized Schema knownOrRefused(int id) {
    Schema schema = schemas.get(id);
    if (schema != null) {
      return schema;
    }
    Miss miss = miss(id);
    throw miss == null ? notAsked(id) : miss.refusal();
  }

  private synchronized @Nullable Miss miss(int id) {
    Miss miss = misses.get(id);
    return miss == null || clockMillis.getAsLong() - miss.atMillis() > FORGET_MILLIS ? null : miss;
  }

  private static Refusal notAsked(int id) {
    return new Refusal(
        Refusal.Reason.NO_REGISTRY, "the schema registry has not yet given the id " + id);
  }
}
