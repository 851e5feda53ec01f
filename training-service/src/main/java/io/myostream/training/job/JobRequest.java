package io.myostream.training.job;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.SearchOptions;
import io.myostream.schemas.Identifiers;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whom to train for, how, and which devices get the model. Only the subject is needed.
 *
 * @param labelIds learn from only these labels of the subject
 * @param from the id of a model to fine-tune
 * @param pretrainOn learn from these subjects together; {@code subject} then only names the result
 * @param background subjects whose everyday activity the model learns to ignore, besides the
 *     subject's own. A final * stands for any ending.
 * @param refresh the id of a model to update with the labels; its own recordings stay in training
 */
public record JobRequest(
    @Nullable String subject,
    @Nullable TrainingOptions options,
    @Nullable SearchOptions search,
    List<String> deployTo,
    List<String> labelIds,
    @Nullable String from,
    List<String> pretrainOn,
    List<String> background,
    @Nullable String refresh) {
  public JobRequest {
    deployTo = checked(deployTo, "a device in deployTo");
    labelIds = checked(labelIds, "an id in labelIds");
    pretrainOn = checked(pretrainOn, "a subject in pretrainOn");
    background = checked(background, "a subject in background");
    if (refresh != null && labelIds.isEmpty()) {
      throw new IllegalArgumentException("a refresh needs the labelIds of its new repetitions");
    }
    if (Stream.of(search != null, from != null, refresh != null, !pretrainOn.isEmpty())
            .filter(given -> given)
            .count()
        > 1) {
      throw new IllegalArgumentException(
          "a job may search, fine-tune, refresh or pre-train, but only one of these");
    }
  }

  private static List<String> checked(@Nullable List<String> names, String what) {
    return names == null
        ? List.of()
        : names.stream().map(name -> Identifiers.require(name, what)).distinct().toList();
  }
}
