package io.myostream.platform.wire;

import static java.util.Objects.requireNonNull;

import io.myostream.platform.http.JsonClient;
import io.myostream.platform.log.Failures;
import io.myostream.platform.log.ThrottledLog;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.Motion;
import io.myostream.schemas.Refusal;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Frames and gestures in Avro's single-object encoding, or in Confluent's framing. Safe for
 * threads.
 *
 * <p>A record in Confluent's framing names its schema by an id, which must be looked up once. A
 * thread that serves several devices must not wait for that, so it calls {@link #lookup} first.
 */
@Singleton
public final class WireFormat {
  /** A zero, then the schema's id as a big-endian int. */
  private static final int CONFLUENT_HEADER = 5;

  private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(2);
  private static final Duration REGISTER_PAUSE = Duration.ofMillis(500);

  private final @Nullable RegistryApi registry;
  private final @Nullable SchemaCache schemas;
  private final boolean frameGestures;

  /** With the registry that the settings name, if any. */
  @Inject
  public WireFormat(RegistrySettings settings) {
    this(settings, () -> JsonClient.withTimeout(REQUEST_TIMEOUT));
  }

  /** The same, reaching the registry through some other client. */
  public WireFormat(RegistrySettings settings, Supplier<JsonClient> client) {
    RegistryApi api =
        settings
            .url()
            .map(url -> new RegistryApi(client.get(), url, settings.userInfo()))
            .orElse(null);
    registry = api;
    schemas =
        api == null ? null : new SchemaCache(api::schema, () -> System.nanoTime() / 1_000_000);
    frameGestures = settings.frameGestures();
    if (frameGestures && api == null) {
      throw new IllegalArgumentException(
          "myostream.registry.frame-gestures needs myostream.registry.url");
    }
  }

  /**
   * Empty if these bytes can be decoded or refused at once. Otherwise it starts or joins a lookup
   * of their schema, which completes once they can be. It never waits.
   *
   * <p>While the registry is away, the lookup fails within four seconds, with a {@link Refusal} for
   * {@code NO_REGISTRY} as its cause. For the next second it is returned already failed.
   */
  public Optional<CompletableFuture<Void>> lookup(byte @Nullable [] bytes) {
    return schemas != null && bytes != null && isFramed(bytes)
        ? schemas.lookup(schemaId(bytes))
        : Optional.empty();
  }

  /** The frame in these bytes, or a {@link Refusal}. It waits for the lookup of a new schema id. */
  public EmgFrame frame(byte @Nullable [] bytes) {
    return decode(Codec.FRAME, bytes, SchemaCache::await);
  }

  /** The same, but it refuses a frame for {@code NO_REGISTRY} where it would have to wait. */
  public EmgFrame frameWithoutWaiting(byte @Nullable [] bytes) {
    return decode(Codec.FRAME, bytes, SchemaCache::known);
  }

  /** The gesture in these bytes, or a {@link Refusal}. It waits as {@link #frame} does. */
  public Gesture gesture(byte @Nullable [] bytes) {
    return decode(Codec.GESTURE, bytes, SchemaCache::await);
  }

  /** The event in these bytes, in the same way. */
  public GestureEvent event(byte @Nullable [] bytes) {
    return decode(Codec.EVENT, bytes, SchemaCache::await);
  }

  /** The motion in these bytes, in the same way. */
  public Motion motion(byte @Nullable [] bytes) {
    return decode(Codec.MOTION, bytes, SchemaCache::await);
  }

  private <T extends SpecificRecordBase> T decode(
      Codec<T> codec, byte @Nullable [] bytes, BiFunction<SchemaCache, Integer, Schema> find) {
    return schemas != null && bytes != null && isFramed(bytes)
        ? codec.decode(find.apply(schemas, schemaId(bytes)), bytes, CONFLUENT_HEADER)
        : codec.decode(bytes);
  }

  private static boolean isFramed(byte[] bytes) {
    return bytes.length > CONFLUENT_HEADER && bytes[0] == 0;
  }

  private static int schemaId(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getInt(1);
  }

  /**
   * How gestures, events or motions are written to a topic. For Confluent's framing this registers
   * their schema, and waits for as long as the registry is away.
   */
  public <T extends SpecificRecordBase> Function<T, byte[]> encoder(
      Codec<T> codec, Schema schema, String topic) {
    if (!frameGestures) {
      return codec::encode;
    }
    int id = register(topic, schema);
    return value -> {
      byte[] single = codec.encode(value);
      int body = single.length - Codec.HEADER_BYTES;
      return ByteBuffer.allocate(CONFLUENT_HEADER + body)
          .put((byte) 0)
          .putInt(id)
          .put(single, Codec.HEADER_BYTES, body)
          .array();
    };
  }

  private int register(String topic, Schema schema) {
    ThrottledLog log = new ThrottledLog(WireFormat.class, Logger.Level.WARN);
    // Quarkus holds a signal back until the service has started, so this listens for one itself.
    CountDownLatch stopping = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(stopping::countDown, "stop-registering"));
    try {
      do {
        try {
          return requireNonNull(registry).register(topic, schema).join();
        } catch (CompletionException e) {
          if (Failures.unwrap(e) instanceof IllegalArgumentException refused) {
            throw refused;
          }
          log.log(topic, "Waiting for the schema registry: " + Failures.describe(e));
        }
      } while (!stopping.await(REGISTER_PAUSE.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new IllegalStateException("stopped while waiting for the schema registry");
  }
}
