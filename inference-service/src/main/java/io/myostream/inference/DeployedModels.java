package io.myostream.inference;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Deployment;
import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Loads the models of this replica's own devices ahead of their windows, and no others. */
final class DeployedModels {
  private static final int MAX_PREFETCHED = 100;
  private static final Duration START_TIMEOUT = Duration.ofSeconds(2);

  private final LoadedModels models;
  private final Table<Deployment> deployments;
  private final ToIntFunction<String> partitionOf;
  private final Set<Integer> owned = ConcurrentHashMap.newKeySet();
  private boolean started;
  private Set<String> deployed = Set.of();
  private long deployedVersion = -1;

  /** {@code partitionOf} gives the partition of a device's windows. */
  DeployedModels(
      LoadedModels models, Table<Deployment> deployments, ToIntFunction<String> partitionOf) {
    this.models = models;
    this.deployments = deployments;
    this.partitionOf = partitionOf;
    deployments.onChange(
        deployment -> modelsIn(Stream.of(deployment), owned).forEach(models::prefetch));
  }

  /**
   * Loads the latest deployments' models. The first time it waits a little, since that holds nobody
   * up.
   */
  void assigned(Set<Integer> partitions) {
    owned.addAll(partitions);
    modelsIn(
            deployments
                .values()
                .sorted(Comparator.comparingLong(Deployment::getDeployedAtMicros).reversed()),
            partitions)
        .distinct()
        .limit(MAX_PREFETCHED)
        .forEach(models::prefetch);
    if (!started && !partitions.isEmpty()) {
      started = true;
      models.awaitLoads(START_TIMEOUT);
    }
  }

  void revoked(Set<Integer> partitions) {
    owned.removeAll(partitions);
  }

  /** Whether this replica has any partition. Any thread may ask. */
  boolean hasPartitions() {
    return !owned.isEmpty();
  }

  /** Unloads what is no longer needed. */
  void sweep() {
    long version = deployments.version();
    if (version != deployedVersion) {
      deployedVersion = version;
      // Another replica's count too: a rebalance takes partitions away, and often brings them back.
      deployed = deployments.values().flatMap(DeployedModels::modelsOf).collect(Collectors.toSet());
    }
    models.sweep(deployed);
  }

  private Stream<String> modelsIn(Stream<Deployment> among, Set<Integer> partitions) {
    return among
        .filter(deployment -> partitions.contains(partitionOf.applyAsInt(deployment.getDeviceId())))
        .flatMap(DeployedModels::modelsOf);
  }

  private static Stream<String> modelsOf(Deployment deployment) {
    return Stream.of(
            deployment.getModelId(), deployment.getShadowModelId(), deployment.getEventsModelId())
        .filter(id -> !id.isEmpty());
  }
}
