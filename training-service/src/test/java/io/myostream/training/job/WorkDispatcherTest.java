package io.myostream.training.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.learning.search.Outcome;
import io.myostream.learning.search.Proposal;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.TrialEntry;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class WorkDispatcherTest extends JobFixture {
  private final Queue<Runnable> started = new ArrayDeque<>();
  private long nanos;
  private final WorkDispatcher dispatcher =
      new WorkDispatcher(
          jobs, trials, runner, worker, owned, 1, started::add, supervisor, () -> nanos);

  @Test
  void jobsRunOldestFirstWithinTheSlotsAndOnce() {
    String first = submit();
    String second = submit();

    dispatcher.dispatch();
    dispatcher.dispatch();
    assertThat(started).hasSize(1);
    started.remove().run();

    assertThat(jobs.get(first).getState()).isEqualTo(JobState.SUCCEEDED);
    assertThat(jobs.unfinished()).map(Job::getJobId).containsExactly(second);
    dispatcher.dispatch();
    assertThat(started).hasSize(1);
  }

  @Test
  void anotherReplicasJobIsNotStarted() {
    submit();
    owned.set(List.of());

    dispatcher.dispatch();

    assertThat(started).isEmpty();
  }

  @Test
  void workThatThrowsAnErrorIsCountedAndStartedAgain() {
    String id = submit();
    AtomicBoolean once = new AtomicBoolean(true);
    jobTable.onChange(
        job -> {
          if (once.getAndSet(false)) {
            throw new StackOverflowError("injected");
          }
        });

    for (int round = 0; round < 2; round++) {
      dispatcher.dispatch();
      started.remove().run();
    }

    assertThat(errors(WorkDispatcher.TASK)).isEqualTo(1);
    assertThat(jobs.get(id).getState()).isEqualTo(JobState.SUCCEEDED);
  }

  @Test
  void workThatHangsGivesUpItsSlotAndStopsIfItWakes() {
    String id = submit();
    dispatcher.dispatch();
    Runnable hung = started.remove();
    nanos += WorkDispatcher.STALL_TIMEOUT.toNanos() + 1;

    dispatcher.dispatch();
    hung.run();

    assertThat(errors(WorkDispatcher.TASK)).isEqualTo(1);
    assertThat(jobs.isUnfinished(id)).isTrue();
    assertThat(started).hasSize(1);
    assertThat(dispatcher.running()).isEqualTo(1);
  }

  @Test
  void jobsOfALaterReleaseAreListedAndLeftAloneWhileOthersRun() {
    Job later = Job.newBuilder(jobs.get(submit())).setOptions("{\"notYetInvented\": true}").build();
    jobTable.put(later.getJobId(), later);
    jobTable.markUnreadable(submit());
    String plain = submit();

    dispatcher.dispatch();
    started.remove().run();

    assertThat(jobs.get(plain).getState()).isEqualTo(JobState.SUCCEEDED);
    assertThat(jobs.get(later.getJobId())).isEqualTo(later);
    assertThat(api.list().get(0).message()).startsWith("this release cannot read");
  }

  @Test
  void theUnfinishedJobsAreWorkedOutOnlyWhenTheTableChanges() {
    submit();
    List<Job> first = jobs.unfinished();

    assertThat(jobs.unfinished()).isSameAs(first);
    submit();
    assertThat(jobs.unfinished()).hasSize(2);
  }

  @Test
  void aTrialThatIsRunTwiceCountsOnce() {
    Job job = jobs.get(submit());
    CompletableFuture<Outcome> awaited = trials.propose(job, new Proposal(1, Map.of(), List.of()));
    TrialEntry open = trials.open(job).get(0);

    trials.finish(open, Outcome.failure("first"));
    trials.finish(trials.begin(open, "late"), Outcome.failure("second"));

    assertThat(awaited).isCompletedWithValue(Outcome.failure("first"));
    assertThat(trials.open(job)).isEmpty();
    assertThat(trials.finished(job))
        .map(entry -> trials.trial(entry).outcome().message())
        .containsExactly("first");
  }
}
