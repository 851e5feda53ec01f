package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.Topic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One search on two training-service processes, which are killed in turn. */
@Tag("thorough")
class SearchIT {
  private static final int TRIALS = 16;

  @TempDir Path folder;
  private Broker broker;
  private final List<Service> started = new ArrayList<>();

  @BeforeEach
  void startBroker() throws Exception {
    broker = Broker.start(folder);
  }

  @AfterEach
  void stop() throws Exception {
    started.forEach(Service::close);
    broker.close();
  }

  @Test
  void everyTrialCountsOnceAndTheWinnerIsDeployable() throws Exception {
    Service first = replica();
    Service second = replica();
    Program.json(
        "import",
        "--simulated",
        "--subject",
        "simulated-1",
        "--server",
        first.ready().http().url());
    second.ready();
    // The filter makes some trials fail, and the epochs keep the others busy for a while.
    Path space =
        Files.writeString(
            folder.resolve("space.yaml"),
            "rate: {min: 0.001, max: 0.01}\nfilter: [none, 'highpass:20', 'highpass:900']\n");
    String job =
        Program.json(
                "train",
                "simulated-1",
                "--model",
                "mlp",
                "--features",
                "HTD",
                "--set",
                "epochs=12",
                "--strategy",
                "tpe",
                "--trials",
                TRIALS,
                "--space",
                space,
                "--no-wait",
                "--server",
                first.http().url())
            .at("/jobs/0/id")
            .asText();

    first.program().awaitThat(() -> workers(trials(first, job)).size() == 2);
    List<JsonNode> before = trials(first, job);
    kill(first, second, job);
    second.program().awaitThat(() -> trials(second, job).size() > before.size() + 3);
    List<JsonNode> between = trials(second, job);
    kill(second, second, job);
    Service third = replica().ready();
    String model =
        Program.json("jobs", "--watch", job, "--server", third.http().url())
            .path("modelId")
            .asText();

    List<JsonNode> trials = trials(third, job);
    assertThat(trials)
        .extracting(trial -> trial.path("number").asInt())
        .isEqualTo(IntStream.rangeClosed(1, TRIALS).boxed().toList());
    assertThat(trials)
        .as("finished trials were not repeated")
        .containsAll(before)
        .containsAll(between);
    assertThat(workers(trials)).hasSize(3);
    assertThat(trials)
        .extracting(trial -> trial.path("state").asText())
        .contains("COMPLETE", "FAILED");
    assertThat(trials)
        .as("a killed worker's trial was run again")
        .anyMatch(trial -> trial.path("attempts").asInt() > 1);
    // The defaults stay unless a leader beats them again with other seeds.
    assertThat(trials)
        .filteredOn(trial -> trial.path("state").asText().equals("COMPLETE"))
        .extracting(trial -> trial.at("/settings/rate").asText())
        .contains(
            third.http().get("/api/v1/models/" + model).json().at("/card/settings/rate").asText());
    assertThat(
            third
                .http()
                .send("PUT", "deployments/arm", "{\"modelId\": \"" + model + "\"}")
                .status())
        .isEqualTo(200);

    cancelsALongTrial(third);
  }

  private void cancelsALongTrial(Service service) {
    String endless =
        """
        {"subject": "simulated-1", "search": {"trials": 2},
         "options": {"model": "mlp", "settings": {"epochs": "10000", "patience": "0"}}}
        """;
    String job = service.http().send("POST", "jobs", endless).json().path("id").asText();
    broker.read(Topic.TRIALS, job + "/1", seen -> !seen.isEmpty());
    service.program().awaitThat(() -> isTraining(service));

    assertThat(
            service
                .http()
                .send("POST", "jobs/" + job + "/cancel", "{}")
                .json()
                .path("state")
                .asText())
        .isEqualTo("CANCELLED");

    service.program().awaitThat(() -> !isTraining(service));
    assertThat(trials(service, job)).isEmpty();
  }

  private Service replica() {
    started.add(Service.start("training", broker));
    return started.get(started.size() - 1);
  }

  private static void kill(Service victim, Service witness, String job)
      throws InterruptedException {
    victim.program().awaitThat(() -> isTraining(victim));
    assertThat(trials(witness, job)).hasSizeLessThan(TRIALS);
    victim.program().process().destroyForcibly().waitFor();
  }

  private static boolean isTraining(Service service) {
    return service.http().get("/q/metrics").body().contains("myostream_training_jobs_running 1.0");
  }

  private static List<JsonNode> trials(Service service, String job) {
    return service.http().get("/api/v1/jobs/" + job + "/trials").json().valueStream().toList();
  }

  private static Set<String> workers(List<JsonNode> trials) {
    return trials.stream().map(trial -> trial.path("worker").asText()).collect(Collectors.toSet());
  }
}
