package io.myostream.console;

import io.myostream.platform.access.Caller;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.TopicTailer;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import io.smallrye.mutiny.Multi;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import jakarta.ws.rs.ServiceUnavailableException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** The streams of records that readers of server-sent events follow. */
@Singleton
final class OutputFeeds {
  /** Each reader has a consumer and a thread of its own. */
  private static final int MAX_READERS = 32;

  /** A reader that falls this far behind is disconnected. */
  private static final int MAX_BACKLOG = 4096;

  /** Lets a reader whose own clock is wrong tell a record's age. */
  private static final String CLOCK_HEADER = "Myostream-Server-Micros";

  private final Cluster cluster;

  private final Set<TopicTailer> readers = ConcurrentHashMap.newKeySet();

  OutputFeeds(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Follows the named devices, or all, from now on.
   *
   * @param decode gives a record's message, which is asked for as it leaves, since its age matters
   */
  <T> Multi<T> follow(
      RoutingContext request,
      Set<String> devices,
      List<Topic> topics,
      Function<ConsumerRecord<String, byte[]>, Supplier<Optional<T>>> decode) {
    Caller caller = Caller.of(request);
    if (readers.size() >= MAX_READERS) {
      throw new ServiceUnavailableException(
          "the feed already has " + MAX_READERS + " readers; read the gestures topic instead");
    }
    Map<TopicPartition, Long> now = new LinkedHashMap<>();
    topics.forEach(topic -> now.putAll(cluster.endOffsets(topic)));
    request.response().putHeader(CLOCK_HEADER, String.valueOf(Micros.now()));
    return Multi.createFrom()
        .<Supplier<Optional<T>>>emitter(
            messages -> {
              TopicTailer tailer =
                  new TopicTailer(
                      cluster,
                      now,
                      record -> {
                        if (!devices.isEmpty() && !devices.contains(record.key())) {
                          return;
                        }
                        if (caller.stillValid().getAsBoolean()) {
                          messages.emit(decode.apply(record));
                        } else {
                          messages.complete();
                        }
                      });
              readers.add(tailer);
              messages.onTermination(
                  () -> {
                    readers.remove(tailer);
                    tailer.close();
                  });
            },
            MAX_BACKLOG)
        .map(Supplier::get)
        .filter(Optional::isPresent)
        .map(Optional::orElseThrow);
  }

  @PreDestroy
  void close() {
    readers.forEach(TopicTailer::close);
  }
}
