package io.myostream.window;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Topic;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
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
      SessionsChangelog changelog,
      CommitLimits limits,
      Supervisor supervisor,
      MeterRegistry metrics) {
    cluster.atStart(changelog::followFrames);
    long windows = JitWarmUp.run(deployments.values().map(Deployment::getRecipe));
    Logger.getLogger(WindowTopology.class).debugf("Warmed up on %d windows", windows);
    return build(
        cluster::name,
        new FrameProcessor.Shared(
            cluster.name(Topic.FRAMES),
            FrameDecoder.of(wire),
            deployments::get,
            settings.sessionTimeout(),
            new Capacity(settings.maxSessions(), Runtime.getRuntime().maxMemory() / 2),
            limits,
            supervisor,
            new WindowMetrics(metrics)));
  }

  static Topology build(Function<Topic, String> names, FrameProcessor.Shared shared) {
    Gauge.builder("myostream.window.sessions", shared.capacity(), Capacity::sessions)
        .strongReference(true)
        .register(shared.metrics().registry());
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
            .addProcessor(PROCESSOR, () -> new FrameProcessor(shared), Topic.FRAMES.shortName())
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
