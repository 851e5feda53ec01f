package io.myostream.training.registry;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Job;
import io.myostream.schemas.ModelEntry;
import io.myostream.signal.recipe.Recipe;
import io.myostream.training.device.Profiles;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares a model with the device that is about to get it. Ask before deploying, not after. */
@Singleton
public final class DeploymentChecks {
  private static final int MAX_TYPOS = 2;

  private final Table<DeviceStatus> devices;
  private final Table<Deployment> deployments;
  private final ModelFiles files;
  private final Profiles profiles;

  public DeploymentChecks(
      Table<DeviceStatus> devices,
      Table<Deployment> deployments,
      ModelFiles files,
      Profiles profiles) {
    this.profiles = profiles;
    this.devices = devices;
    this.deployments = deployments;
    this.files = files;
  }

  /** The warnings for a published model that is to serve a device. */
  public List<Warning> of(String deviceId, String modelId) {
    ModelEntry model = files.require(modelId);
    ModelCard card = ModelCard.fromJson(model.getCard());
    return present(
        signal(deviceId, card.recipe().channels(), card.recipe().sampleRateHz()),
        wearer(deviceId, model.getSubject(), Pretrained.is(model)),
        rest(deviceId, card));
  }

  /** The warnings for a shadow, which moves nothing and only has to fit the signal. */
  List<Warning> ofShadow(String deviceId, String modelId) {
    ModelCard.RecipeText recipe = ModelCard.fromJson(files.require(modelId).getCard()).recipe();
    return present(signal(deviceId, recipe.channels(), recipe.sampleRateHz()));
  }

  /** The warnings for a model that is yet to be trained on these recordings. */
  public List<Warning> ofFutureModel(
      String deviceId, Job job, Task task, List<ArchiveEntry> recordings) {
    boolean hasRest =
        task != Task.GESTURES
            || recordings.stream()
                .flatMap(recording -> recording.getSpans().stream())
                .anyMatch(span -> Decision.isRest(span.getGesture()));
    return present(
        recordings.stream()
            .findFirst()
            .flatMap(first -> signal(deviceId, first.getChannels(), first.getSampleRateHz())),
        wearer(deviceId, job.getSubject(), !job.getPooledSubjects().isEmpty()),
        hasRest
            ? Optional.empty()
            : warning(
                "no-rest",
                "nothing in the recordings is labelled rest, so '"
                    + deviceId
                    + "' will tell rest from the pauses or from low effort, and may ignore weak"
                    + " contractions"));
  }

  private Optional<Warning> signal(String deviceId, int channels, double rateHz) {
    DeviceStatus device = devices.catchUp().get(deviceId).orElse(null);
    if (device == null) {
      return warning(
          "unknown-device",
          "no signal has come from a device named '"
              + deviceId
              + "'"
              + nearestDevice(deviceId)
                  .map(near -> "; the nearest name is '" + near + "'")
                  .orElse(""));
    }
    if (device.getChannels() == channels && Recipe.sameRate(rateHz, device.getSampleRateHz())) {
      return Optional.empty();
    }
    return warning(
        "signal-mismatch",
        "the model needs "
            + Recipe.describe(channels, rateHz)
            + ", but '"
            + deviceId
            + (device.getStreaming() ? "' sends " : "' last sent ")
            + Recipe.describe(device.getChannels(), device.getSampleRateHz())
            + ", which it cannot classify");
  }

  /**
   * The profile knows best who wears a device. A model that was pre-trained on several people is
   * meant for strangers, and has no one wearer to take it from.
   */
  private Optional<Warning> wearer(String deviceId, String subject, boolean pooled) {
    String wearer = profiles.of(deviceId).wearer();
    if (wearer != null) {
      return pooled || wearer.equals(subject)
          ? Optional.empty()
          : warning(
              "other-wearer",
              "the model is of '"
                  + subject
                  + "', but '"
                  + deviceId
                  + "' is worn by '"
                  + wearer
                  + "'");
    }
    return deployments
        .catchUp()
        .get(deviceId)
        .flatMap(now -> files.find(now.getModelId()))
        .filter(now -> !Pretrained.is(now) && !now.getSubject().equals(subject))
        .flatMap(
            now ->
                warning(
                    "other-wearer",
                    "a model of '"
                        + subject
                        + "' replaces one of '"
                        + now.getSubject()
                        + "' on '"
                        + deviceId
                        + "'"));
  }

  private static Optional<Warning> rest(String deviceId, ModelCard card) {
    if (card.hasRestClass() || card.task() != Task.GESTURES) {
      return Optional.empty();
    }
    return warning(
        "no-rest",
        card.canRest()
            ? "the model has no rest class, so '"
                + deviceId
                + "' rests only while the effort is low, and may ignore weak contractions"
            : "the model has neither a rest class nor a level of full effort, so '"
                + deviceId
                + "' may name a movement even for a relaxed arm");
  }

  private Optional<String> nearestDevice(String name) {
    return devices.view().keySet().stream()
        .filter(known -> editDistance(known, name) <= MAX_TYPOS)
        .min(
            Comparator.comparingInt((String known) -> editDistance(known, name))
                .thenComparing(Comparator.naturalOrder()));
  }

  private static int editDistance(String one, String other) {
    int[] row = IntStream.rangeClosed(0, other.length()).toArray();
    for (int i = 0; i < one.length(); i++) {
      int diagonal = row[0];
      row[0] = i + 1;
      for (int j = 0; j < other.length(); j++) {
        int replaced = diagonal + (one.charAt(i) == other.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], diagonal));
      }
    }
    return row[other.length()];
  }

  private static Optional<Warning> warning(String code, String message) {
    return Optional.of(new Warning(code, message));
  }

  @SafeVarargs
  @SuppressWarnings("varargs") // The array is only read.
  private static List<Warning> present(Optional<Warning>... warnings) {
    return Stream.of(warnings).flatMap(Optional::stream).toList();
  }
}
