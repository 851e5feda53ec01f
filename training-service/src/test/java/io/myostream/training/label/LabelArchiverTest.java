package io.myostream.training.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.simulator.Prompt;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.signal.Signal;
import io.myostream.training.InMemoryService;
import io.myostream.training.device.Profile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelArchiverTest extends InMemoryService {
  private static final int LEAD = 100;

  private final LabelArchiver archiver = new LabelArchiver(labels, archive, profiles, metrics);
  private final SimulatedArm arm = new SimulatedArm(1, 1, CHANNELS, RATE);
  private long sample;

  /** Labels what the arm does in the next two seconds. */
  private LabelResult label(String gesture) {
    String id = "l" + sample;
    Label label =
        new Label(id, "ada", "arm", "one", sample + LEAD, sample + LEAD + 2 * RATE, gesture);
    sample = label.getEndSample();
    archiver.store(id, label, new Excerpt.Cut(arm.next(LEAD + 2 * RATE), LEAD, RATE, "uV", sample));
    return resultTable.get(id).orElseThrow();
  }

  private Recording archived(String gesture) {
    return archive.load(label(gesture).getRecordingId());
  }

  @Test
  void aRecordingTakesWhatTheDevicesProfileSays() {
    profiles.change("arm", new Profile(null, true, null, 60.0));

    RecordingInfo info = archived("rest").info();

    assertThat(info.ring()).isTrue();
    assertThat(info.mainsHz()).isEqualTo(60);
  }

  @Test
  void aBriefRepetitionIsPoorOnlyIfNoGestureIsInIt() {
    assertThat(label("(brief) rest").getCode()).isEmpty();
    assertThat(label("(brief) snap").getCode()).isEqualTo("not-found");
    new Prompt("brief", "snap", null, null).showTo(arm);

    LabelResult made = label("(brief) snap");

    assertThat(made.getProblem()).isEmpty();
    assertThat(archive.load(made.getRecordingId()).info())
        .returns(RecordingKind.BRIEF, RecordingInfo::kind)
        .returns(List.of(new Span(LEAD, LEAD + 2 * RATE, "snap", 2, false)), RecordingInfo::spans);
  }

  @Test
  void activityIsBackgroundHoweverUnsteady() {
    arm.begin(SimulatedArm.EVERYDAY);

    LabelResult result = label(Span.BACKGROUND);

    assertThat(result.getProblem()).isEmpty();
    assertThat(archive.load(result.getRecordingId()).info().kind())
        .isEqualTo(RecordingKind.BACKGROUND);
  }

  @Test
  void aTrackedPathBecomesTargetsAndNeverAGesture() {
    archived("(track) wrist=1,hand=-1");
    Recording second = archived("(track) wrist=1,hand=-1");

    assertThat(second.info().spans()).isEmpty();
    assertThat(second.info().targets().names()).containsExactly("wrist", "hand");
    assertThat(second.info().targets().spans().get(0).repetition()).isEqualTo(2);
    // The target stays at its first end from 23 % to 33 % of its way.
    Signal targets = second.targets().orElseThrow();
    assertThat(
            List.of(
                targets.channel(0)[LEAD + 110],
                targets.channel(1)[LEAD + 110],
                targets.channel(0)[LEAD]))
        .containsExactly(1f, -1f, 0f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(track) ", "(track) wrist", "(track) wrist=2", "(track) =1", "(brief) "})
  void aMeaningThatCannotBeReadIsRefused(String gesture) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Labels.check(new Label("a", "ada", "arm", "one", 0L, 9L, gesture)));
  }
}
