package io.myostream.learning.fit;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.control.Control;
import io.myostream.learning.evaluation.AdaptRun;
import io.myostream.recordings.Recording;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterContainer;

/** What self-fitting may not see, through the code that {@code evaluate --adapt} runs. */
class CausalityTest {
  private static final Classifier MODEL = Band.load("cov-lda", new Band(1, 0, 8).record(2));

  @AfterContainer
  static void close() {
    MODEL.close();
  }

  @Property(tries = 15, seed = "1")
  void noLaterSampleChangesAnEarlierDecision(
      @ForAll @IntRange(min = -180, max = 180) int degrees,
      @ForAll boolean mirrored,
      @ForAll @IntRange(min = 100, max = 2000) int cut) {
    Recording session = new Band(1, 1, 8).turned(degrees, mirrored).record(1);
    Signal other = new Band(2, 2, 8).turned(degrees + 90, false).record(1).signal();
    Signal spliced =
        Signal.join(List.of(session.signal().slice(0, cut), other.slice(cut, other.length())));

    List<AdaptRun.Step> steps = AdaptRun.play(MODEL, session, Control.DEFAULTS);
    List<AdaptRun.Step> changed =
        AdaptRun.play(MODEL, new Recording(session.info(), spliced), Control.DEFAULTS);

    int before = (int) steps.stream().filter(step -> step.endSample() <= cut).count();
    assertThat(changed.subList(0, before)).isNotEmpty().isEqualTo(steps.subList(0, before));
    assertThat(changed).isNotEqualTo(steps);
  }

  @Property(tries = 5, seed = "2")
  void noLabelAndNoBoundaryChangesADecision(
      @ForAll @IntRange(min = 30, max = 330) int degrees,
      @ForAll @IntRange(min = 100, max = 2000) int boundary) {
    Recording session = new Band(1, 1, 8).turned(degrees, false).record(1);
    List<Span> wrong =
        List.of(
            new Span(0, boundary, "open-hand", 0, true),
            new Span(boundary, session.signal().length(), "rest", 1, true));
    Recording relabelled = new Recording(session.info().withSpans(wrong), session.signal());

    List<AdaptRun.Step> steps = AdaptRun.play(MODEL, session, Control.DEFAULTS);
    assertThat(AdaptRun.play(MODEL, relabelled, Control.DEFAULTS))
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("span")
        .containsExactlyElementsOf(steps);
    assertThat(steps).anyMatch(step -> !step.topGesture().equals(step.fixedGesture()));
  }
}
