package io.myostream.cli.option;

import io.myostream.classifier.Task;
import io.myostream.learning.model.Models;
import io.myostream.recordings.dataset.FileDataset;
import java.util.List;

/** Settles whether an offline command learns gestures or axes, and with which models. */
public final class ModelChoice {
  private ModelChoice() {}

  /**
   * The models to train. Targets ask for axes, unless only the manifest names them and the user
   * names a model for the labels beside them.
   *
   * @param named by the user; empty for the default
   */
  public static List<String> of(List<String> named, ReadOptions reading, FileDataset dataset) {
    if (named.isEmpty()) {
      return List.of(dataset.namesTargets() ? Models.DEFAULT_FOR_AXES : Models.DEFAULT);
    }
    boolean axes =
        reading.namesTargets()
            || named.stream().anyMatch(ModelChoice::givesAxes)
            || (dataset.namesTargets() && isUnlabelled(dataset));
    return named.stream().map(name -> axes ? Models.forAxes(name) : name).distinct().toList();
  }

  /** Whether the model of this name learns continuous targets. */
  public static boolean givesAxes(String model) {
    return Models.named(model).defaults().task() == Task.AXES;
  }

  private static boolean isUnlabelled(FileDataset dataset) {
    return dataset.sources(dataset.subjects().get(0)).stream()
        .allMatch(file -> file.stream(block -> {}).spans().isEmpty());
  }
}
