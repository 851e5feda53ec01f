package io.myostream.devices.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.devices.source.StreamInfo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Devices on a simulated clock. Each sample's value is the time at which it was really taken, in
 * seconds, so a frame shows how true its own time is.
 */
class FramerTest {
  private final List<Frame> frames = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private final Counts counts = new Counts();
  private final Random random = new Random(1);
  private final Deque<Double> travelling = new ArrayDeque<>();
  private double now = 100;
  private double nextTaken = now;
  private Framer framer;

  private void start(double statedHz, StreamInfo.Trait... traits) {
    framer =
        new Framer(
            new StreamInfo("", List.of(""), 0, "", Set.of(traits)),
            new DeviceRate(statedHz, notices::add),
            0.02,
            () -> (long) (1e9 * now),
            counts,
            frames::add);
  }

  private void take(double rateHz) {
    for (; nextTaken <= now; nextTaken += 1 / rateHz) {
      travelling.add(nextTaken);
    }
  }

  /** The device samples at one rate, and the link brings at most another, in reads of 64. */
  private void run(double seconds, double rateHz, double interval, double linkHz) {
    for (double end = now + seconds; now < end; ) {
      now += interval * (0.9 + 0.2 * random.nextDouble());
      take(rateHz);
      long count = Math.min(travelling.size(), Math.round(linkHz * interval));
      for (long i = 1; i <= count; i++) {
        framer.add(new double[] {travelling.remove()});
        if (i % 64 == 0 && i < count) {
          framer.afterRead();
        }
      }
      framer.afterRead();
    }
  }

  private void run(double seconds, double rateHz) {
    run(seconds, rateHz, 0.004, 1e9);
  }

  /** How much newer than the truth each frame says that it is. */
  private DoubleSummaryStatistics errors() {
    return frames.stream()
        .mapToDouble(one -> one.capturedNanos() / 1e9 - one.signal().channel(0)[one.samples() - 1])
        .summaryStatistics();
  }

  private void assertTimely(double rateHz) {
    frames.clear();
    run(2, rateHz);
    assertThat(errors().getMin()).isGreaterThan(-0.05);
    assertThat(errors().getMax()).isLessThan(0.05);
  }

  @Test
  void aSteadyDeviceGivesFramesOfTheirLengthWithNoSampleMissing() {
    start(1000);
    run(5, 1000);

    assertThat(frames.get(0).firstSample()).isZero();
    assertThat(IntStream.range(1, frames.size()))
        .allMatch(i -> frames.get(i).follows(frames.get(i - 1)));
    assertThat(frames.subList(1, frames.size()))
        .allMatch(one -> one.samples() >= 20 && one.samples() < 25);
    assertThat(notices).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "498, 0.004, 500",
    "1003, 0.5, 1000",
    "1022, 0.016, 1024",
    "867, 0.004, 870",
    "50, 0.02, 50"
  })
  void anUnknownRateIsMeasuredThroughABacklogAndBursts(
      double rateHz, double interval, double taken) {
    start(0);
    nextTaken -= 5;
    run(8, rateHz, interval, 1e9);

    assertThat(frames.get(0).session().rateHz()).isEqualTo(taken);
    assertThat(frames.get(0).firstSample()).isZero();
    assertThat(errors().getMax()).isLessThan(0.05);
  }

  @Test
  void aLossWhileMeasuringDoesNotMakeTheDeviceSeemSlow() {
    start(0);
    run(1, 500);
    now += 0.4;
    nextTaken = now;
    run(7, 500);

    assertThat(frames.get(0).session().rateHz()).isEqualTo(500);
  }

  @Test
  void samplesInBurstsKeepTheirAge() {
    start(1000, StreamInfo.Trait.QUEUES);
    run(30, 1000, 0.5, 1e9);

    assertThat(errors().getMax()).isLessThan(0.02);
    assertThat(errors().getMin()).isGreaterThan(-0.02);
    assertThat(counts.lost).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.6, 2.5, 70})
  void theBacklogOfAStallIsOld(double stall) {
    start(1000);
    run(5, 1000);
    now += stall;
    run(3, 1000);

    assertThat(errors().getMax()).isLessThan(0.05);
    assertThat(counts.lost).hasValue(0);
    assertTimely(1000);
  }

  @Test
  void aLinkThatIsTooSlowNeverMakesItsQueueLookNew() {
    start(1000, StreamInfo.Trait.QUEUES);
    run(5, 1000);
    run(20, 1000, 0.01, 800);
    assertThat(framer.behindSeconds()).isGreaterThan(2);
    run(25, 1000, 0.01, 1200);

    assertThat(errors().getMax()).isLessThan(0.3);
    run(10, 1000);
    assertTimely(1000);
  }

  @Test
  void samplesThatAreLostUnseenAreCountedAndTheDeviceRecovers() {
    start(1000, StreamInfo.Trait.QUEUES);
    run(10, 1000);
    now += 1.5;
    nextTaken = now;
    run(5, 1000);

    assertThat(errors().getMax()).isLessThan(0.05);
    assertThat(counts.lost.get()).isBetween(1450L, 1550L);
    assertTimely(1000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {500, 940, 2000})
  void aWrongStatedRateIsNamedAndTheSignalStaysTimely(double rateHz) {
    start(1000, StreamInfo.Trait.QUEUES);
    run(10, rateHz);

    assertThat(notices)
        .singleElement()
        .asString()
        .contains("stated as 1000", "--rate " + (int) rateHz);
    assertThat(counts.lost).hasValue(0);
    assertTimely(rateHz);
  }

  @Test
  void aCrystalThatIsALittleOffIsFollowedInSilence() {
    start(1000, StreamInfo.Trait.QUEUES);
    run(300, 992);

    assertThat(notices).isEmpty();
    assertTimely(992);
  }

  @Test
  void aGapAndAValueThatIsNoNumberLeaveTheirPlacesEmpty() {
    start(1000);
    framer.add(new double[] {1});
    framer.skip(5);
    framer.add(new double[] {Double.NaN});
    framer.add(new double[] {2});
    framer.finish();

    assertThat(frames).map(Frame::firstSample).containsExactly(0L, 7L);
    assertThat(counts.lost).hasValue(6);
  }

  @Test
  void aBacklogThatComesOutOfTheBlueIsHeldUntilItsAgeShows() {
    start(1000);
    run(5, 1000);
    frames.clear();
    nextTaken -= 4;
    run(0.55, 1000);

    assertThat(frames.stream().mapToInt(Frame::samples).sum()).isLessThan(250);
    run(1, 1000);
    assertThat(frames.stream().mapToInt(Frame::samples).sum()).isGreaterThan(5500);
    assertTimely(1000);
  }

  @Test
  void aPipedFileIsSentWholeAndAllOfItIsOld() {
    start(200);
    for (int i = 1; i <= 100_000; i++) {
      framer.add(new double[] {i});
      if (i % 500 == 0) {
        now += 0.01;
        int before = frames.size();
        framer.afterRead();
        assertThat(frames.subList(before, frames.size()))
            .allMatch(one -> now - one.capturedNanos() / 1e9 > 0.99);
      }
    }
    framer.finish();

    assertThat(framer.isSettled()).isFalse();
    assertThat(frames.stream().mapToInt(Frame::samples).sum()).isEqualTo(100_000);
  }
}
