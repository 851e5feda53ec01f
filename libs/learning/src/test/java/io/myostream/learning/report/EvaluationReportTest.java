package io.myostream.learning.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.learning.Wearers;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EvaluationReportTest {
  @Test
  void aReportIsWholeInItselfAndShowsNamesAsText() {
    Recording plain = Wearers.usual();
    List<Span> spans =
        plain.info().spans().stream()
            .map(
                s ->
                    new Span(
                        s.start(),
                        s.end(),
                        s.gesture().replace("rest", "<script>'$1%s"),
                        s.repetition(),
                        s.test()))
            .toList();
    Recording marked =
        new Recording(
            new RecordingInfo(
                "<img src=x>",
                "1",
                "a",
                4,
                200,
                "",
                0,
                false,
                plain.info().samples(),
                List.of(),
                spans),
            plain.signal());
    Dataset dataset = Wearers.dataset(marked);
    List<Evaluation> evaluations =
        Stream.of("lda", "mlp")
            .map(
                model ->
                    Evaluation.run(
                        dataset,
                        dataset.subjects(),
                        TrainingOptions.of(model, Map.of()),
                        Evaluation.Extras.noise(List.of(20.0, 0.0)),
                        Progress.NONE))
            .toList();

    String report = EvaluationReport.of(dataset.name(), evaluations, List.of("<b>careful"));

    assertThat(report)
        .contains(
            "<h2>lda</h2>",
            "<h2>mlp</h2>",
            "Confusion",
            "Specificity",
            "Learning curves",
            "white noise",
            "Per window",
            EvaluationReport.percent(evaluations.get(1).meanAccuracy()))
        .contains(
            "&lt;script&gt;&#39;$1%s", "&lt;img src=x&gt;", "&lt;i&gt;wearers", "&lt;b&gt;careful")
        .doesNotContain("<script", "<img", "<i>", "<b>", "<link", "href", "url(", "NaN");
  }
}
