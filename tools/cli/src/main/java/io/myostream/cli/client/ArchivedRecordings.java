package io.myostream.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.signal.Sha256;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** A subject's recordings in a system's archive, each downloaded as it is read. */
public final class ArchivedRecordings {
  private ArchivedRecordings() {}

  /** The recordings in order. Refuses a subject with none. */
  public static Map<RecordingInfo, RecordingSource> of(Api api, String subject) throws IOException {
    Map<RecordingInfo, RecordingSource> recordings = new LinkedHashMap<>();
    for (JsonNode archived : api.get("recordings?subject=" + Api.escape(subject))) {
      RecordingInfo listed = Api.JSON.treeToValue(archived.path("recording"), RecordingInfo.class);
      recordings.put(listed, new Download(api, archived, listed));
    }
    if (recordings.isEmpty()) {
      throw new IllegalArgumentException(
          "the archive has no recordings of '"
              + subject
              + "'; 'myostream subjects' lists who is there");
    }
    return recordings;
  }

  private record Download(Api api, JsonNode archived, RecordingInfo info)
      implements RecordingSource {
    @Override
    public RecordingInfo stream(Consumer<Signal> blocks) {
      download("samples", archived, info.channels(), blocks);
      return info;
    }

    @Override
    public RecordingInfo stream(Consumer<Signal> blocks, Consumer<Signal> targetBlocks) {
      if (!info.targets().isEmpty()) {
        download("targets", archived.path("targets"), info.targets().names().size(), targetBlocks);
      }
      return stream(blocks);
    }

    private void download(String part, JsonNode stored, int columns, Consumer<Signal> blocks) {
      MessageDigest digest = Sha256.start();
      int size = stored.path("chunkSamples").asInt() * columns * Float.BYTES;
      String path = "recordings/" + Api.escape(archived.path("id").asText()) + "/" + part;
      try (InputStream in = new DigestInputStream(api.open(path).body(), digest)) {
        for (byte[] chunk = in.readNBytes(size); chunk.length > 0; chunk = in.readNBytes(size)) {
          blocks.accept(Signal.fromBytes(ByteBuffer.wrap(chunk), columns));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      if (!Sha256.finish(digest).equals(stored.path("sha256").asText())) {
        throw new IllegalArgumentException(
            "the " + part + " of " + info.name() + " did not arrive whole; try again");
      }
    }
  }
}
