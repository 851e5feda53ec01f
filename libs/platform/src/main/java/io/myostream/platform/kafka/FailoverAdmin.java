package io.myostream.platform.kafka;

import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.ForwardingAdmin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.metrics.KafkaMetric;

/**
 * An admin client that still finds offsets just after a broker has gone.
 *
 * <p>Because of KAFKA-20673, the 4.1 client remembers each partition's leader, and waits for one
 * that has left the cluster until the request times out, which takes a minute. Only then does it
 * look the leader up again. Streams asks for offsets in every rebalance, so all devices would wait
 * that long. A first try with a short timeout makes the client forget.
 */
public final class FailoverAdmin extends ForwardingAdmin {
  private static final int FIRST_TRY_MS = 1000;

  /** With an admin client's settings. */
  public FailoverAdmin(Map<String, Object> config) {
    super(config);
  }

  @Override
  public ListOffsetsResult listOffsets(
      Map<TopicPartition, OffsetSpec> wanted, ListOffsetsOptions options) {
    ListOffsetsResult first =
        super.listOffsets(
            wanted, new ListOffsetsOptions(options.isolationLevel()).timeoutMs(FIRST_TRY_MS));
    try {
      first.all().get();
      return first;
    } catch (ExecutionException e) {
      return super.listOffsets(wanted, options);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return first;
    }
  }

  /** Streams offers its metrics for brokers to collect. The base class would throw. */
  @Override
  public void registerMetricForSubscription(KafkaMetric metric) {}

  @Override
  public void unregisterMetricFromSubscription(KafkaMetric metric) {}
}
