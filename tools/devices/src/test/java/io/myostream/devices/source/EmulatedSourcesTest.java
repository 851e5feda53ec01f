package io.myostream.devices.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.myostream.devices.emulator.Emulator;
import io.myostream.devices.emulator.Faults;
import io.myostream.devices.emulator.Feed;
import io.myostream.devices.link.DeviceException;
import io.myostream.devices.lsl.Lsl;
import io.myostream.devices.lsl.LslOutlet;
import io.myostream.devices.lsl.LslStream;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Each driver against its emulator. They play in real time, so they all run at once. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no pseudo-terminals")
class EmulatedSourcesTest {
  private static final int SAMPLES = 150;

  @TempDir Path folder;

  private static float value(int channel, long sample) {
    return (sample * sample * 7 + sample * 3 + channel * 31L) % 201 - 100;
  }

  /** A busy machine can make an emulator miss a driver's time limit, as a radio can. */
  private static SampleStream open(String address) throws IOException {
    Source source =
        Sources.of(
            SourceAddress.parse(address),
            new SourceSettings(9600, List.of(), Lsl.Scope.MACHINE, false, "", System.in));
    for (int attempt = 1; ; attempt++) {
      try {
        return source.open();
      } catch (DeviceException e) {
        if (attempt == 3) {
          throw e;
        }
      }
    }
  }

  private static Collected play(String source, int channels, Faults faults) {
    SourceAddress address = SourceAddress.parse(source);
    float[][] values = new float[channels][100 * SAMPLES];
    for (int c = 0; c < channels; c++) {
      for (int i = 0; i < values[c].length; i++) {
        values[c][i] = value(c, i);
      }
    }
    Feed feed = Feed.of(new Signal(values), Emulator.rateOf(address.kind(), channels, 300), false);
    Collected got = new Collected();
    try (Emulator emulator =
            Emulator.start(
                address, feed, faults, address.kind().isLines(), OutputStream.nullOutputStream());
        SampleStream stream = open(emulator.source())) {
      got.pollUntil(stream, SAMPLES);
      return got;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static DynamicTest test(String source, int channels, double resolution, Faults faults) {
    CompletableFuture<Collected> run =
        CompletableFuture.supplyAsync(
            () -> play(source, channels, faults), work -> new Thread(work).start());
    return dynamicTest(
        source.replaceFirst(":.*", "") + " with " + channels + " channels and " + faults,
        () -> {
          Collected got = run.get(1, TimeUnit.MINUTES);
          assertThat(got.info().channels()).isEqualTo(channels);
          assertThat(got.missing > 0).isEqualTo(faults.lost() > 0);
          // A port that opens slowly discards the first samples.
          assertThat(IntStream.range(0, 20 * SAMPLES))
              .anyMatch(shift -> equal(got, shift, resolution));
        });
  }

  private static boolean equal(Collected got, int shift, double resolution) {
    return IntStream.range(0, SAMPLES)
        .allMatch(
            i ->
                IntStream.range(0, got.info().channels())
                    .allMatch(
                        c ->
                            Math.abs(got.samples.get(i)[c] - value(c, got.numbers.get(i) + shift))
                                <= resolution / 2));
  }

  @TestFactory
  List<DynamicTest> samplesKeepTheirValuesAndTheirPlaces() {
    Faults lossy = new Faults(0, 0, 0.04);
    return List.of(
        test("serial:" + folder.resolve("a"), 3, 0, lossy),
        test("tcp:127.0.0.1:0", 64, 0, new Faults(0.5, 0, 0)),
        test("cyton:" + folder.resolve("b"), 8, 0.0224, new Faults(0, 0.02, 0.02)),
        test("cyton:" + folder.resolve("c"), 16, 0.0224, lossy),
        test("myo:" + folder.resolve("d"), 8, 0, lossy),
        test("trigno:127.0.0.1:0", 5, 0, Faults.NONE));
  }

  @Test
  @Tag("thorough")
  @Timeout(60)
  @EnabledIfEnvironmentVariable(named = Lsl.LIBRARY_VARIABLE, matches = ".+")
  void aJumpInEvenLslStampsIsAGapButStampsThatRepeatAreNot() throws IOException {
    String name = UUID.randomUUID().toString();
    List<LslStream.Channel> channels =
        List.of(
            new LslStream.Channel("a", "microvolts", "EMG"), new LslStream.Channel("x", "", "ACC"));
    Lsl lsl = Lsl.load(Lsl.Scope.MACHINE);
    try (LslOutlet outlet = LslOutlet.ofNumbers(lsl, name, "EMG", 100, channels);
        SampleStream stream = LslSamples.open(lsl, name, List.of())) {
      Collected got = new Collected();
      for (int i = 0; i < 300; i++) {
        int tick = i < 100 ? i - i % 50 : i < 250 ? i : i + 7;
        outlet.push(new float[] {i, 0}, 1000 + tick / 100.0);
        got.pollUntil(stream, i + 1);
      }
      assertThat(got.story).containsSequence("249", "gap of 7", "250").hasSize(301);
      assertThat(got.info().unit()).isEqualTo("uV");
    }
  }
}
