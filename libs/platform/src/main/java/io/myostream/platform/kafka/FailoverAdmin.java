package io.myostream.platform.kafka;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.ForwardingAdmin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.metrics.KafkaMetric;

/**
 * An admin client that still finds offsets just after a broker has gone.
 *
 * <p>Because of KAFKA-20673, the 4.1 client remembers each partition's leader, and waits for one
 * that has left the cluster until the request times out, which takes a minute. Only then does it
 * look the leader up again. Streams asks for offsets in every rebalance, so all devices would wait
 * that long. Tries with short timeouts make the client forget.
 */
public final class FailoverAdmin extends ForwardingAdmin {
  private final List<Integer> timeoutsMs;

  private FailoverAdmin(Map<String, Object> config, List<Integer> timeoutsMs) {
    super(config);
    this.timeoutsMs = timeoutsMs;
  }

  /** One whose tries outlast the 9 s that a cluster takes by default to drop a dead broker. */
  static FailoverAdmin retrying(Map<String, Object> config) {
    return new FailoverAdmin(config, List.of(1000, 1000, 2000, 2000, 4000, 4000));
  }

  /** One for Streams, which sends no heartbeat while it asks, and itself asks again later. */
  public static FailoverAdmin tryingOnce(Map<String, Object> config) {
    return new FailoverAdmin(config, List.of(800));
  }

  @Override
  public ListOffsetsResult listOffsets(
      Map<TopicPartition, OffsetSpec> wanted, ListOffsetsOptions options) {
    for (Iterator<Integer> timeouts = timeoutsMs.iterator(); ; ) {
      ListOffsetsResult result =
          super.listOffsets(
              wanted, new ListOffsetsOptions(options.isolationLevel()).timeoutMs(timeouts.next()));
      if (!timeouts.hasNext() || !timesOut(result)) {
        return result;
      }
    }
  }

  private static boolean timesOut(ListOffsetsResult result) {
    try {
      result.all().get();
      return false;
    } catch (ExecutionException e) {
      return e.getCause() instanceof TimeoutException;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Streams offers its metrics for brokers to collect. The base class would throw. */
  @Override
  public void registerMetricForSubscription(KafkaMetric metric) {}

  @Override
  public void unregisterMetricFromSubscription(KafkaMetric metric) {}
}
