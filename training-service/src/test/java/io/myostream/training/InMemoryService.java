package io.myostream.training;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.learning.onnx.ForeignModel;
import io.myostream.platform.kafka.InMemoryChunks;
import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Job;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Policy;
import io.myostream.schemas.Promotion;
import io.myostream.schemas.TrialEntry;
import io.myostream.signal.Signal;
import io.myostream.training.archive.Archive;
import io.myostream.training.device.Profiles;
import io.myostream.training.job.Jobs;
import io.myostream.training.job.StoredJson;
import io.myostream.training.label.Labels;
import io.myostream.training.registry.DeploymentChecks;
import io.myostream.training.registry.Deployments;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;

/**
 * A base for tests: the service's stores with no broker behind them, on a replica that owns all.
 */
public abstract class InMemoryService {
  protected static final int CHANNELS = 4;
  protected static final int RATE = 200;

  protected final InMemoryTable<ArchiveEntry> recordingTable = new InMemoryTable<>();
  protected final InMemoryTable<ModelEntry> modelTable = new InMemoryTable<>();
  protected final InMemoryTable<Deployment> deploymentTable = new InMemoryTable<>();
  protected final InMemoryTable<DeviceStatus> deviceTable = new InMemoryTable<>();
  protected final InMemoryTable<Job> jobTable = new InMemoryTable<>();
  protected final InMemoryTable<TrialEntry> trialTable = new InMemoryTable<>();
  protected final InMemoryTable<Label> labelTable = new InMemoryTable<>();
  protected final InMemoryTable<LabelResult> resultTable = new InMemoryTable<>();
  protected final InMemoryTable<Policy> policyTable = new InMemoryTable<>();
  protected final InMemoryTable<Promotion> promotionTable = new InMemoryTable<>();
  protected final InMemoryTable<DeviceProfile> profileTable = new InMemoryTable<>();
  protected final Profiles profiles = new Profiles(profileTable);
  protected final InMemoryChunks chunks = new InMemoryChunks();

  protected final MeterRegistry metrics = new SimpleMeterRegistry();
  protected final Supervisor supervisor = new Supervisor(metrics, reason -> {});
  protected final StoredJson json = new StoredJson(new ObjectMapper());
  protected final Archive archive = new Archive(recordingTable, chunks);
  protected final ModelFiles files = new ModelFiles(modelTable, chunks);
  protected final Labels labels = new Labels(labelTable, resultTable);
  protected final Deployments deployments = new Deployments(deploymentTable, files);
  protected final DeploymentChecks checks =
      new DeploymentChecks(deviceTable, deploymentTable, files, profiles);
  protected final Jobs jobs = new Jobs(jobTable, trialTable, archive, labels, files, json);
  protected final OwnedPartitions owned =
      new OwnedPartitions((topic, key, steps) -> new TopicPartition("only", 0));

  protected InMemoryService() {
    owned.set(List.of(new TopicPartition("only", 0)));
  }

  @AfterEach
  protected void stopSupervisor() {
    supervisor.close();
  }

  /** Simulated signal: each gesture in turn for a second, so many times. */
  protected static Recording recording(String subject, int repetitions, String... gestures) {
    return recording(new SimulatedArm(1, 1, CHANNELS, RATE), subject, repetitions, gestures);
  }

  /** The same from an arm as it is now. */
  protected static Recording recording(
      SimulatedArm arm, String subject, int repetitions, String... gestures) {
    List<Signal> parts = new ArrayList<>();
    List<Span> spans = new ArrayList<>();
    for (int repetition = 1; repetition <= repetitions; repetition++) {
      for (String gesture : gestures) {
        arm.begin(gesture);
        long start = (long) parts.size() * RATE;
        spans.add(new Span(start + RATE / 4, start + RATE, gesture, repetition, false));
        parts.add(arm.next(RATE));
      }
    }
    Signal signal = Signal.join(parts);
    return new Recording(
        new RecordingInfo(
            subject,
            "one",
            "one",
            CHANNELS,
            RATE,
            "uV",
            50,
            false,
            signal.length(),
            List.of(),
            spans),
        signal);
  }

  /** The simulated signal of one wearer who does this, under another name. */
  protected static List<Recording> simulated(String subject, SimulatedDataset.Content content) {
    return new SimulatedDataset(1, CHANNELS, RATE)
        .of(content).sources("simulated-1").stream()
            .map(
                one ->
                    new Recording(
                        one.info().withSubject(subject), one.signal(), one.targets().orElse(null)))
            .toList();
  }

  /** A recording with the targets wrist and hand. */
  protected static Recording tracked(String subject) {
    return simulated(subject, SimulatedDataset.Content.TRACKING).get(0);
  }

  /** Lists a model with a real card. Its file is not one that could run. */
  protected String model(String subject, int channels, float fullEffort, String... gestures) {
    ModelCard card =
        ForeignModel.describe(
            new ModelCard.RecipeText(channels, RATE, "none", 1, 40, 8, "samples").parse(),
            List.of(gestures),
            fullEffort);
    return files
        .publish(
            "uploaded",
            new ModelFiles.Origin(subject, List.of(), "", List.of()),
            card.toJson(),
            new byte[1 + modelTable.view().size()])
        .getModelId();
  }

  /** Lists a model of another task, with these outputs. */
  protected String model(String subject, Task task, String... outputs) {
    String id = model(subject, CHANNELS, 10, outputs);
    ModelEntry entry = files.require(id);
    modelTable.put(
        id,
        ModelEntry.newBuilder(entry)
            .setCard(entry.getCard().replace("GESTURES", task.name()))
            .build());
    return id;
  }

  /** Lists a model that was pre-trained on two people. */
  protected String pretrained() {
    String id = model("all");
    modelTable.put(
        id,
        ModelEntry.newBuilder(files.require(id)).setPooledSubjects(List.of("cy", "di")).build());
    return id;
  }

  protected String model(String subject) {
    return model(subject, CHANNELS, 10, "rest", "close-hand");
  }

  /** Says that a device is streaming to partition 0. */
  protected void streaming(String device, String session) {
    deviceTable.put(
        device,
        new DeviceStatus(
            device,
            session,
            true,
            CHANNELS,
            (double) RATE,
            0.0,
            0L,
            0L,
            0L,
            "",
            "",
            0L,
            0L,
            List.of(),
            0));
  }

  /** The device's model; empty if it has none. */
  protected String modelOf(String device) {
    return deploymentTable.get(device).map(Deployment::getModelId).orElse("");
  }

  protected double errors(String loop) {
    return metrics.counter("myostream.loop.errors", "loop", loop).count();
  }
}
