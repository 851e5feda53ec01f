package io.myostream.training.erasure;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.TopicSettings;
import io.myostream.schemas.Topic;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/** Says where a person's data stays on the brokers' disks after an erasure, and until when. */
@Singleton
public final class RemainingCopies {
  /** A limit beyond this is Kafka's way of saying none. */
  private static final long FOR_EVER_MILLIS = ChronoUnit.CENTURIES.getDuration().toMillis();

  /** Covers the intervals at which brokers look for work and delete files, and the hourly roll. */
  private static final long SLACK_MILLIS = ChronoUnit.HOURS.getDuration().toMillis();

  /**
   * One topic's copy.
   *
   * @param goneBy on a running system; null if the topic's settings set no limit, or cannot be read
   */
  public record Copy(String topic, String holds, @Nullable String goneBy) {}

  private record Place(String topic, String holds, boolean erased) {}

  private final List<Place> places = new ArrayList<>();
  private final Function<List<String>, Map<String, Map<String, String>>> configs;

  @Inject
  RemainingCopies(TopicSettings settings, Cluster cluster) {
    this(settings.prefix(), cluster::configs);
  }

  /** {@code configs} gives the settings of topics by their names, and leaves out what it lacks. */
  public RemainingCopies(
      String prefix, Function<List<String>, Map<String, Map<String, String>>> configs) {
    this.configs = configs;
    // Kafka cannot delete one device's records from these topics, so they have to expire.
    expiring(Topic.FRAMES.under(prefix), "live signal, under the names of devices");
    expiring(Topic.WINDOWS.under(prefix), "windows of live signal");
    expiring(prefix + ".window-service-sessions-changelog", "each session's last filtered samples");
    expiring(Topic.DEAD_LETTERS.under(prefix), "refused frames and windows");
    expiring(Topic.GESTURES.under(prefix), "decisions");
    expiring(Topic.GESTURE_CHANGES.under(prefix), "changes of gesture");
    expiring(Topic.EVENTS.under(prefix), "brief gestures");
    expiring(Topic.MOTION.under(prefix), "values of axes");
    erased(Topic.ARCHIVE.under(prefix), "recordings");
    erased(Topic.ARCHIVE_INDEX.under(prefix), "descriptions of recordings");
    erased(Topic.MODELS.under(prefix), "model files");
    erased(Topic.MODELS_INDEX.under(prefix), "model cards");
    erased(Topic.LABELS.under(prefix), "labels");
    erased(Topic.LABEL_RESULTS.under(prefix), "label results");
    erased(Topic.JOBS.under(prefix), "jobs");
    erased(Topic.TRIALS.under(prefix), "trials");
    erased(Topic.POLICIES.under(prefix), "policy");
    erased(Topic.CALIBRATIONS.under(prefix), "calibrations");
    erased(Topic.PROMOTIONS.under(prefix), "verdicts");
    erased(Topic.PROFILES.under(prefix), "name in the profiles of devices");
    erased(Topic.WEARER_HISTORY.under(prefix), "history of scores and use");
    erased(Topic.DEPLOYMENTS.under(prefix), "deployments");
  }

  private void expiring(String topic, String holds) {
    places.add(new Place(topic, holds, false));
  }

  private void erased(String topic, String holds) {
    places.add(new Place(topic, "the erased " + holds + ", until compaction", true));
  }

  /** The copies that remain after an erasure at this time, by the topics' own settings. */
  List<Copy> after(Instant erasedAt) {
    Map<String, Map<String, String>> all =
        configs.apply(places.stream().map(Place::topic).toList());
    return places.stream()
        .map(
            place ->
                new Copy(
                    place.topic(),
                    place.holds(),
                    goneBy(erasedAt, place, all.getOrDefault(place.topic(), Map.of()))))
        .toList();
  }

  /** Kafka drops only closed segments, so the time that one stays open is added. */
  private static @Nullable String goneBy(
      Instant erasedAt, Place place, Map<String, String> config) {
    String policy = config.getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, "");
    boolean compacted = policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT);
    long lag =
        compacted ? millis(config, TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG) : FOR_EVER_MILLIS;
    long kept =
        policy.contains(TopicConfig.CLEANUP_POLICY_DELETE)
            ? millis(config, TopicConfig.RETENTION_MS_CONFIG)
            : FOR_EVER_MILLIS;
    long total =
        (place.erased() ? Math.min(lag, kept) : kept)
            + Math.min(lag, millis(config, TopicConfig.SEGMENT_MS_CONFIG))
            + SLACK_MILLIS;
    return total >= FOR_EVER_MILLIS
        ? null
        : erasedAt.plusMillis(total).truncatedTo(ChronoUnit.SECONDS).toString();
  }

  private static long millis(Map<String, String> config, String name) {
    long value = Long.parseLong(config.getOrDefault(name, "-1"));
    return value < 0 ? FOR_EVER_MILLIS : Math.min(value, FOR_EVER_MILLIS);
  }
}
