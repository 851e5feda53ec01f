package io.myostream.learning.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.learning.Wearers;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackgroundTest {
  private static Recording recording(
      String subject, String session, int channels, double rateHz, String... labels) {
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < labels.length; i++) {
      spans.add(new Span(100L * i, 100L * i + 100, labels[i], i, false));
    }
    return new Recording(
        new RecordingInfo(
            subject, session, "walk.csv", channels, rateHz, "", 0, false, 800, List.of(), spans),
        new Signal(new float[channels][800]));
  }

  @Test
  void onlyTheReservedLabelIsBackgroundAndItNeverBecomesAGesture() {
    Fold fold =
        Split.parse("none")
            .lastFold(List.of(recording("a", "1", 4, 200, "background", Span.BACKGROUND, "fist")));

    assertThat(fold.training())
        .extracting(Repetition::gesture)
        .containsExactly("background", "fist");
    assertThat(fold.limitedTo(1).background().training())
        .extracting(stretch -> stretch.span().start())
        .containsExactly(100L);
  }

  @Test
  void theOwnBackgroundOfASessionUnderTestIsNotLearnedFrom() {
    Fold fold =
        Split.parse("session")
            .lastFold(
                List.of(
                    recording("a", "1", 4, 200, "rest", "fist", Span.BACKGROUND),
                    recording("a", "2", 4, 200, "rest", "fist", Span.BACKGROUND)));

    assertThat(fold.background().training()).extracting(Repetition::session).containsExactly("1");
    assertThat(fold.background().test()).extracting(Repetition::session).containsExactly("2");
  }

  @Test
  void filesWithNoLabelsTakeTheirSidesFromTheManifest(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("dataset.yaml"),
        "sampleRateHz: 200\nfiles: \"{session}.csv\"\ntest: {sessions: [a]}\n");
    for (String session : List.of("a", "b")) {
      Files.writeString(folder.resolve(session + ".csv"), "x,y\n" + "1,-2\n-3,5\n".repeat(50));
    }

    Background background = Background.of(FileDataset.open(folder, Map.of())).withTestSide();

    assertThat(background.test()).extracting(Repetition::session).containsExactly("a");
    assertThat(background.training()).extracting(Repetition::session).containsExactly("b");
  }

  @Test
  void withNoTestSideTheLastPersonOrTheLastQuarterIsHeldOut() {
    Recording first = recording("a", "1", 4, 200);
    Background two = Background.of(List.of(recording("b", "1", 4, 200), first)).withTestSide();
    Background one = Background.of(List.of(first)).withTestSide();

    assertThat(two.test()).extracting(Repetition::subject).containsExactly("b");
    assertThat(one.training().get(0).span().end()).isEqualTo(600);
    assertThat(one.test().get(0).span().start()).isEqualTo(600);
    assertThat(Background.hours(one.test()) * 3600).isEqualTo(1);
  }

  @Test
  void anotherRateOrNumberOfChannelsIsRefusedWithBoth() {
    Fold fold = Split.DEFAULT.lastFold(List.of(Wearers.usual()));

    assertThatThrownBy(() -> fold.with(Background.of(List.of(recording("b", "1", 8, 200)))))
        .hasMessageContaining("walk.csv has 8 channels at 200 Hz")
        .hasMessageContaining("gestures have 4 channels at 200 Hz");
    assertThatThrownBy(() -> fold.with(Background.of(List.of(recording("b", "1", 4, 1000)))))
        .hasMessageContaining("4 channels at 1000 Hz");
  }
}
