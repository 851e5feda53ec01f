package io.myostream.training.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Promotion;
import io.myostream.schemas.TrialEntry;
import io.myostream.schemas.Verdict;
import io.myostream.training.TrainingSettings;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class HistoryRetentionTest extends JobFixture {
  private record Settings(
      int workers,
      int keptJobs,
      int keptSearches,
      int labelSearchMib,
      Duration uploadTimeout,
      int uploadMemoryMib)
      implements TrainingSettings {}

  private long micros;

  /** An ended search, with a trial and a verdict. */
  private void store(String id, String subject, JobState state, String challenged) {
    jobTable.put(
        id,
        Job.newBuilder(jobs.plan(request("ada")))
            .setJobId(id)
            .setSubject(subject)
            .setState(state)
            .setSearch("{}")
            .setChallengedModelId(challenged)
            .setCreatedAtMicros(++micros)
            .build());
    trialTable.put(id + "/1", new TrialEntry(id, 1, "", "", "", 0, 0L));
    promotionTable.put(
        id,
        new Promotion(id, subject, "", "", 0.0, 0.0, 0, Verdict.REFUSED, "", List.of(), micros));
  }

  private void ended(String subject, String... ids) {
    List.of(ids).forEach(id -> store(id, subject, JobState.SUCCEEDED, ""));
  }

  private void keep(int jobCount, int searches) {
    new HistoryRetention(
            jobs,
            trialTable,
            promotionTable,
            modelTable,
            owned,
            new Settings(1, jobCount, searches, 1, Duration.ZERO, 1))
        .apply();
  }

  @Test
  void eachSubjectKeepsItsNewestAndWhatIsUnfinished() {
    ended("bo", "b1");
    store("running", "ada", JobState.RUNNING, "");
    ended("ada", "a1", "a2", "a3");

    keep(2, 1);

    assertThat(jobTable.view()).containsOnlyKeys("b1", "running", "a2", "a3");
    assertThat(trialTable.view()).containsOnlyKeys("b1/1", "running/1", "a3/1");
    assertThat(promotionTable.view()).containsOnlyKeys("b1", "a2", "a3");
  }

  @Test
  void zeroKeepsAll() {
    ended("ada", "a1", "a2");

    keep(0, 0);

    assertThat(List.of(jobTable, trialTable, promotionTable))
        .allMatch(table -> table.view().size() == 2);
  }

  @Test
  void aModelsLastChallengeAndALaterReleasesRecordsStay() {
    String model = model("ada");
    store("c1", "ada", JobState.SUCCEEDED, model);
    store("c2", "ada", JobState.SUCCEEDED, model);
    ended("ada", "later", "a1", "a2");
    jobTable.markUnreadable("later");
    promotionTable.markUnreadable("later");

    keep(1, 1);

    assertThat(jobTable.view()).containsOnlyKeys("c2", "later", "a2");
    assertThat(promotionTable.view()).containsOnlyKeys("later", "a2");
  }
}
