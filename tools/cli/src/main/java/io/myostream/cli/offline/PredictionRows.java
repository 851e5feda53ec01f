package io.myostream.cli.offline;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.chain.Axes;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Event;
import io.myostream.classifier.chain.Outcome;
import io.myostream.classifier.control.Control;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.table.Csv;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The CSV of {@code predict}. Its first six columns are always there, and the others as they apply.
 */
final class PredictionRows {
  /** One decided window, with the events since the last one, and its chain just after it. */
  private record Step(long endSample, Outcome outcome, List<Event> events, DecisionChain chain) {}

  private record Column(String name, Function<Step, String> cell) {}

  private final List<Column> columns = new ArrayList<>();

  /** {@code labelled} is the recording whose labels to add; null for none. */
  PredictionRows(
      Classifier model,
      Control control,
      boolean eventsBeside,
      boolean probabilities,
      @Nullable RecordingInfo labelled) {
    ModelCard card = model.card();
    add("endSample", step -> String.valueOf(step.endSample()));
    add("topGesture", step -> Csv.text(step.outcome().topGesture()));
    add("confidence", step -> Csv.number(step.outcome().confidence()));
    add("decision", step -> Csv.text(step.outcome().decision().gesture()));
    add("state", step -> step.outcome().decision().state().name());
    add("intensity", step -> Csv.number(step.outcome().decision().intensity()));
    if (eventsBeside || card.task() == Task.EVENTS) {
      add("event", PredictionRows::events);
    }
    if (control.gate().sleeps()) {
      add("gate", step -> step.chain().gate().name());
    }
    if (card.ring()) {
      add("turnDegrees", step -> Csv.number((float) step.chain().fit().degrees()));
    }
    for (String axis :
        card.task() == Task.AXES ? card.gestures() : control.axes().pairs().keySet()) {
      add("axis:" + axis, step -> axis(step.outcome().axes(), axis));
    }
    for (String gesture : probabilities ? card.gestures() : List.<String>of()) {
      add(
          "p:" + gesture,
          step -> Csv.number(step.outcome().probabilities().getOrDefault(gesture, 0f)));
    }
    if (labelled != null) {
      long span = model.recipe().windowSamples();
      add(
          "label",
          step ->
              Csv.text(
                  labelled
                      .spanHolding(step.endSample() - span, step.endSample())
                      .map(Span::gesture)
                      .orElse("")));
    }
  }

  private void add(String name, Function<Step, String> cell) {
    columns.add(new Column(name, cell));
  }

  private static String events(Step step) {
    return Csv.text(
        Stream.concat(step.events().stream(), Stream.ofNullable(step.outcome().event()))
            .map(Event::gesture)
            .collect(Collectors.joining(" ")));
  }

  /** Empty while a position has had no value. */
  private static String axis(@Nullable Axes axes, String name) {
    Float value = axes == null ? null : axes.values().get(name);
    return value == null ? "" : Csv.number(value);
  }

  String header() {
    return line(columns.stream().map(column -> Csv.text(column.name())));
  }

  String row(long endSample, Outcome outcome, List<Event> events, DecisionChain chain) {
    Step step = new Step(endSample, outcome, events, chain);
    return line(columns.stream().map(column -> column.cell().apply(step)));
  }

  private static String line(Stream<String> cells) {
    return cells.collect(Collectors.joining(",", "", "\n"));
  }
}
