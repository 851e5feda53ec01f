package io.myostream.platform.kafka;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.Codec;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceOverride;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Job;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Policy;
import io.myostream.schemas.Promotion;
import io.myostream.schemas.Topic;
import io.myostream.schemas.TrialEntry;
import io.myostream.schemas.WearerHistory;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.specific.SpecificRecordBase;

/** The tables that several services read. Each is loaded only where it is injected. */
@Singleton
final class Tables {
  private final Cluster cluster;
  private final Publisher publisher;
  private final MeterRegistry metrics;
  private final List<Table<?>> open = new CopyOnWriteArrayList<>();

  Tables(Cluster cluster, Publisher publisher, MeterRegistry metrics) {
    this.metrics = metrics;
    this.cluster = cluster;
    this.publisher = publisher;
  }

  @Produces
  @Singleton
  Table<Deployment> deployments() {
    return open(Topic.DEPLOYMENTS, Codec.DEPLOYMENT);
  }

  @Produces
  @Singleton
  Table<ModelEntry> models() {
    return open(Topic.MODELS_INDEX, Codec.MODEL_ENTRY);
  }

  @Produces
  @Singleton
  Table<ArchiveEntry> recordings() {
    return open(Topic.ARCHIVE_INDEX, Codec.ARCHIVE_ENTRY);
  }

  @Produces
  @Singleton
  Table<Job> jobs() {
    return open(Topic.JOBS, Codec.JOB);
  }

  @Produces
  @Singleton
  Table<TrialEntry> trials() {
    return open(Topic.TRIALS, Codec.TRIAL);
  }

  @Produces
  @Singleton
  Table<DeviceStatus> devices() {
    return open(Topic.DEVICE_STATUS, Codec.DEVICE_STATUS);
  }

  @Produces
  @Singleton
  Table<Label> labels() {
    return open(Topic.LABELS, Codec.LABEL);
  }

  @Produces
  @Singleton
  Table<LabelResult> labelResults() {
    return open(Topic.LABEL_RESULTS, Codec.LABEL_RESULT);
  }

  @Produces
  @Singleton
  Table<Policy> policies() {
    return open(Topic.POLICIES, Codec.POLICY);
  }

  @Produces
  @Singleton
  Table<Promotion> promotions() {
    return open(Topic.PROMOTIONS, Codec.PROMOTION);
  }

  @Produces
  @Singleton
  Table<Calibration> calibrations() {
    return open(Topic.CALIBRATIONS, Codec.CALIBRATION);
  }

  @Produces
  @Singleton
  Table<DeviceProfile> profiles() {
    return open(Topic.PROFILES, Codec.PROFILE);
  }

  @Produces
  @Singleton
  Table<DeviceOverride> overrides() {
    return open(Topic.OVERRIDES, Codec.OVERRIDE);
  }

  @Produces
  @Singleton
  Table<ControlStatus> controlStatuses() {
    return open(Topic.CONTROL_STATUS, Codec.CONTROL_STATUS);
  }

  @Produces
  @Singleton
  Table<WearerHistory> wearerHistories() {
    return open(Topic.WEARER_HISTORY, Codec.WEARER_HISTORY);
  }

  private <V extends SpecificRecordBase> Table<V> open(Topic topic, Codec<V> codec) {
    Table<V> table = new KafkaTable<>(cluster, publisher, topic, codec);
    Gauge.builder("myostream.table.unreadable.records", () -> table.unreadableKeys().size())
        .tag("topic", topic.shortName())
        .register(metrics);
    open.add(table);
    return table;
  }

  @PreDestroy
  void close() {
    open.forEach(Table::close);
  }
}
