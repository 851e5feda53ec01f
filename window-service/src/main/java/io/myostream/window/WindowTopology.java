package io.myostream.window;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Topic;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.Stores;
import org.jboss.logging.Logger;

/** Frames in; windows, device status and dead letters out. */
@Singleton
final class WindowTopology {
  static final String SESSIONS = "sessions";
  private static final String PROCESSOR = "cut-windows";

  @Produces
  @Singleton
  Topology topology(
      Cluster cluster,
      Table<Deployment> deployments,
      WireFormat wire,
      WindowSettings settings,
      MeterRegistry metrics) {
    long rehearsed = JitWarmUp.run(deployments.values().map(Deployment::getRecipe));
    Logger.getLogger(WindowTopology.class).debugf("Warmed up on %d windows", rehearsed);
    return build(
        cluster::name,
        wire::frame,
        deployments::get,
        settings.sessionTimeout(),
        new Capacity(settings.maxSessions(), Runtime.getRuntime().maxMemory() / 2),
        metrics);
  }

  static Topology build(
      Function<Topic, String> names,
      Function<byte[], EmgFrame> decoder,
      Function<String, Optional<Deployment>> deployments,
      Duration sessionTimeout,
      Capacity capacity,
      MeterRegistry registry) {
    WindowMetrics metrics = new WindowMetrics(registry);
    Gauge.builder("myostream.window.sessions", capacity, Capacity::sessions)
        .strongReference(true)
        .register(registry);
    TimestampExtractor stored =
        (record, previous) ->
            record.timestamp() < 0 ? System.currentTimeMillis() : record.timestamp();
    // Records stay bytes up to the processor: a deserialiser that throws would stop the service.
    Topology topology =
        new Topology()
            .addSource(
                AutoOffsetReset.earliest(),
                Topic.FRAMES.shortName(),
                stored,
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer(),
                names.apply(Topic.FRAMES))
            .addProcessor(
                PROCESSOR,
                () ->
                    new FrameProcessor(
                        names.apply(Topic.FRAMES),
                        decoder,
                        deployments,
                        sessionTimeout,
                        capacity,
                        metrics),
                Topic.FRAMES.shortName())
            .addStateStore(new BeforeCommit.Builder(), PROCESSOR)
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(SESSIONS), Serdes.String(), Serdes.ByteArray()),
                PROCESSOR);
    for (Topic output : List.of(Topic.WINDOWS, Topic.DEVICE_STATUS, Topic.DEAD_LETTERS)) {
      topology.addSink(
          output.shortName(),
          names.apply(output),
          new ByteArraySerializer(),
          new ByteArraySerializer(),
          PROCESSOR);
    }
    return topology;
  }
}
