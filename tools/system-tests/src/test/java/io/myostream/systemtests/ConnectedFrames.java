package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.recordings.Recording;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What a device has put on the topic of frames. */
final class ConnectedFrames {
  private ConnectedFrames() {}

  /** Its frames, once they hold so many samples. */
  static List<EmgFrame> read(Topics topics, String device, long samples) {
    return topics.read(
        Topic.FRAMES,
        device,
        record -> Codec.FRAME.decode(record.value()),
        all -> all.stream().mapToLong(ConnectedFrames::length).sum() >= samples);
  }

  static int length(EmgFrame frame) {
    return frame.getSamples().remaining() / Frames.width(frame.getEncoding()) / frame.getChannels();
  }

  /** The samples of frames that must be of one session, and follow each other from its start. */
  static Signal joined(List<EmgFrame> frames) {
    long next = 0;
    for (EmgFrame frame : frames) {
      assertThat(frame.getSessionId()).isEqualTo(frames.get(0).getSessionId());
      assertThat(frame.getFirstSample()).isEqualTo(next);
      next += length(frame);
    }
    return Signal.join(frames.stream().map(frame -> new Signal(Frames.values(frame))).toList());
  }

  static Recording recording(Path file) {
    FileDataset dataset = FileDataset.open(file, Map.of());
    return dataset.sources(dataset.subjects().get(0)).get(0).load();
  }
}
