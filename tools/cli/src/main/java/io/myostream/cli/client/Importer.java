package io.myostream.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.signal.Sha256;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Uploads recordings to the archive. Each is read twice, so that none has to fit in memory. */
public final class Importer {
  /** A recording, and whether its samples were new to the archive. */
  public record Imported(String id, RecordingInfo info, boolean added) {}

  private Importer() {}

  /** Uploads recordings as this subject's, except those whose samples the archive has. */
  public static List<Imported> uploadAll(
      Api api, List<? extends RecordingSource> sources, String subject, Progress progress) {
    return IntStream.range(0, sources.size())
        .mapToObj(i -> upload(api, sources.get(i), subject, progress.step(i, sources.size())))
        .toList();
  }

  private static Imported upload(
      Api api, RecordingSource source, String subject, Progress progress) {
    MessageDigest digest = Sha256.start();
    MessageDigest targetsDigest = Sha256.start();
    AtomicLong read = new AtomicLong();
    RecordingInfo info =
        source.stream(
                block -> {
                  digest.update(block.toBytes());
                  progress.update(0, "checked " + read.addAndGet(block.length()) + " samples");
                },
                values -> targetsDigest.update(values.toBytes()))
            .withSubject(subject);
    Map<String, Object> announcement =
        new HashMap<>(Map.of("recording", info, "sha256", Sha256.finish(digest)));
    if (!info.targets().isEmpty()) {
      announcement.put("targetsSha256", Sha256.finish(targetsDigest));
    }
    JsonNode archived = api.send("POST", "recordings", announcement);
    String id = archived.path("id").asText();
    JsonNode targets = archived.path("targets");
    if (!isWanted(archived) && !isWanted(targets)) {
      return new Imported(id, info, false);
    }
    String path = "recordings/" + id;
    Blocks sampleChunks =
        chunks(
            api,
            path + "/chunks/",
            archived,
            sent -> progress.update((double) sent / info.samples(), info.name()));
    Blocks targetChunks = chunks(api, path + "/targets/", targets, sent -> {});
    source.stream(
        isWanted(archived) ? sampleChunks : block -> {},
        isWanted(targets) ? targetChunks : block -> {});
    sampleChunks.finish();
    targetChunks.finish();
    api.send("POST", path + "/complete", Map.of());
    return new Imported(id, info, true);
  }

  private static boolean isWanted(JsonNode stored) {
    return stored.isObject() && !stored.path("complete").asBoolean();
  }

  private static Blocks chunks(Api api, String path, JsonNode stored, LongConsumer sent) {
    int size = stored.path("chunkSamples").asInt();
    AtomicInteger next = new AtomicInteger();
    return new Blocks(
        size,
        chunk -> {
          sent.accept((long) next.get() * size);
          api.send("PUT", path + next.getAndIncrement(), chunk.toBytes());
        });
  }
}
