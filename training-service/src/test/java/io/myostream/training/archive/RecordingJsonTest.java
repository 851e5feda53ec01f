package io.myostream.training.archive;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The server refuses unknown keys, as a plain mapper does. */
class RecordingJsonTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<Span> SPANS = List.of(new Span(0, 50, "fist", 1, false));
  private static final RecordingInfo PLAIN =
      new RecordingInfo("ada", "s", "a.csv", 8, 200, "uV", 50, false, 100, List.of(), SPANS);

  @Test
  void theServerReadsWhatTheCommandWrites() throws IOException {
    RecordingInfo info =
        PLAIN
            .withRing(true)
            .withKind(RecordingKind.BRIEF)
            .withTargets(Targets.over(List.of("force"), SPANS, 100));

    assertThat(JSON.readValue(JSON.writeValueAsString(info), RecordingInfo.class)).isEqualTo(info);
  }

  @Test
  void aReleasedClientNeedNotNameTargetsRingOrKind() throws IOException {
    String released =
        """
        {"subject": "ada", "session": "s", "name": "a.csv", "channels": 8, "sampleRateHz": 200,
         "unit": "uV", "mainsHz": 50, "envelope": false, "samples": 100, "gestures": ["fist"],
         "spans": [{"start": 0, "end": 50, "gesture": "fist", "repetition": 1, "test": false}]}
        """;

    assertThat(JSON.readValue(released, RecordingInfo.class)).isEqualTo(PLAIN);
  }
}
