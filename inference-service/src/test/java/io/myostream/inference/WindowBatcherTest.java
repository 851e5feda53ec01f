package io.myostream.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Fault;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.RecipeSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WindowBatcherTest {
  private static final byte[] SMALL = TestModels.model(40, 400);
  private static final long AMPLE = 1L << 40;

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final List<String> exits = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(metrics, exits::add);
  private final List<Gesture> gestures = new CopyOnWriteArrayList<>();
  private final List<String> deadLetters = new ArrayList<>();
  private final List<PendingAck> acks = new ArrayList<>();
  private final Map<String, Fault> faults = new ConcurrentHashMap<>();
  private final AtomicLong nowMicros = new AtomicLong();
  private final Decisions decisions =
      new Decisions(
          DeviceTables.of(
              device -> {
                Optional.ofNullable(faults.remove(device))
                    .ifPresent(fault -> fault.strike(supervisor, WindowBatcher.LOOP));
                return TestModels.deployment(device);
              }),
          new GesturesOnly() {
            @Override
            public void gesture(Gesture gesture, boolean changed, PendingAck ack) {
              gestures.add(gesture);
            }

            @Override
            public void shadow(boolean agreed) {}
          },
          nowMicros::get);
  private LoadedModels models;
  private WindowBatcher batcher;

  private void start(Function<String, byte[]> files, long modelBytes, long waitingBytes) {
    models =
        new LoadedModels(
            files,
            Duration.ofMinutes(5),
            modelBytes,
            () -> Instant.EPOCH.plusMillis(nowMicros.get() / 1000),
            supervisor);
    batcher =
        new WindowBatcher(
            models,
            decisions,
            (key, value, refusal, ack) -> deadLetters.add(key + " " + refusal.reason().code()),
            waitingBytes,
            supervisor);
  }

  @AfterEach
  void stop() {
    models.close();
    supervisor.close();
    assertThat(exits).isEmpty();
  }

  private Arrival arrival(String device, String model, int samples, long end) {
    acks.add(new PendingAck());
    return new Arrival(
        TestModels.window(device, model, samples, end, nowMicros.get()),
        0,
        acks.get(acks.size() - 1));
  }

  private void send(String device, String model, long end) {
    batcher.classify(List.of(arrival(device, model, 40, end)));
  }

  private void load(String model) {
    Eventually.holds(() -> assertThat(models.isSettled(model)).isTrue());
    batcher.classify(List.of());
  }

  private List<String> decided() {
    return gestures.stream()
        .map(gesture -> gesture.getDeviceId() + "@" + gesture.getEndSample())
        .toList();
  }

  private static long residentMegabytes() throws IOException {
    return Long.parseLong(
            Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .findFirst()
                .orElseThrow()
                .replaceAll("\\D", ""))
        / 1024;
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void replacedModelsGiveTheirNativeMemoryBack() throws Exception {
    List<byte[]> files = List.of(TestModels.model(40, 1 << 20), TestModels.model(50, 1 << 20));
    start(id -> files.get(Integer.parseInt(id) % 2), AMPLE, AMPLE);
    long before = 0;
    for (int swap = 0; swap < 120; swap++) {
      batcher.classify(
          List.of(arrival("arm", String.valueOf(swap), 40 + swap % 2 * 10, 8L * swap)));
      load(String.valueOf(swap));
      nowMicros.addAndGet(3_000_000);
      models.sweep(Set.of(String.valueOf(swap)));
      before = swap == 19 ? residentMegabytes() : before;
    }

    assertThat(gestures).hasSize(120);
    assertThat(models.size()).isEqualTo(1);
    assertThat(residentMegabytes() - before)
        .as("megabytes kept of the 400 that 100 models hold")
        .isLessThan(100);
  }

  private Semaphore startWithASlowModel(long waitingBytes) {
    Semaphore slow = new Semaphore(0);
    start(
        id -> {
          if (id.equals("slow")) {
            slow.acquireUninterruptibly();
          }
          return SMALL;
        },
        AMPLE,
        waitingBytes);
    return slow;
  }

  @Test
  void aSlowLoadHoldsUpOnlyItsOwnDeviceAndLosesNothing() {
    Semaphore slow = startWithASlowModel(AMPLE);
    send("waits", "slow", 40);
    send("waits", "quick", 48);
    send("other", "quick", 40);
    load("quick");
    assertThat(decided()).containsExactly("other@40");
    assertThat(acks).map(PendingAck::isDone).containsExactly(false, false, true);

    slow.release();
    load("slow");

    assertThat(decided()).containsExactly("other@40", "waits@40", "waits@48");
    assertThat(acks).allMatch(PendingAck::isDone);
  }

  @Test
  void whenTooManyWindowsWaitTheOldestAreDeadLettersAndOtherDevicesGoOn() {
    Semaphore slow = startWithASlowModel(1200);
    load("quick");
    LongStream.of(40, 48, 56, 64).forEach(end -> send("waits", "slow", end));
    send("other", "quick", 40);
    slow.release();
    load("slow");

    assertThat(deadLetters).containsExactly("waits over-limit", "waits over-limit");
    assertThat(decided()).containsExactly("other@40", "waits@56", "waits@64");
  }

  @Test
  void modelsPastTheBudgetAreRefusedUntilAnIdleOneMakesRoom() {
    start(id -> SMALL, 2 * (SMALL.length + LoadedModels.SESSION_BYTES), AMPLE);
    for (String name : List.of("a", "b", "c")) {
      send(name, name, 40);
      load(name);
    }
    assertThat(deadLetters).containsExactly("c unusable-model");

    nowMicros.addAndGet(3_000_000);
    send("a", "a", 48);
    models.sweep(Set.of("a", "b", "c"));
    send("c", "c", 48);
    load("c");

    assertThat(decided()).containsExactly("a@40", "b@40", "a@48", "c@48");
    assertThat(models.size()).isEqualTo(2);
  }

  @Test
  void onlyTheModelsOfThisReplicasDevicesAreLoadedAhead() {
    start(id -> SMALL, AMPLE, AMPLE);
    Table<Deployment> deployments = new InMemoryTable<>();
    DeployedModels deployed = new DeployedModels(models, deployments, Integer::parseInt);
    deployed.assigned(Set.of(0));
    for (String device : List.of("0", "1", "2")) {
      deployments.put(
          device,
          Deployment.newBuilder()
              .setDeviceId(device)
              .setModelId("m" + device)
              .setRecipe(new RecipeSpec(1, 200.0, "none", 1, 40, 8, "samples"))
              .setDeployedAtMicros(0)
              .build());
    }
    assertThat(models.size()).isEqualTo(1);

    deployed.assigned(Set.of(2));
    assertThat(models.size()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void aDecisionThatThrowsOrHangsIsADeadLetterAndItsDeviceIsStillCalledLost(Fault fault) {
    start(id -> SMALL, AMPLE, AMPLE);
    load("m");
    send("odd", "m", 40);
    faults.put("odd", fault);
    batcher.classify(List.of(arrival("odd", "m", 40, 48), arrival("other", "m", 40, 40)));
    assertThat(deadLetters).containsExactly("odd internal-error");
    assertThat(decided()).containsExactly("odd@40", "other@40");
    assertThat(acks).allMatch(PendingAck::isDone);

    nowMicros.addAndGet(1_000_000);
    decisions.watch();

    assertThat(decided()).contains("odd@41");
    assertThat(metrics.counter("myostream.loop.errors", "loop", "classify").count()).isPositive();
  }

  @ParameterizedTest
  @EnumSource
  void aLoadThatThrowsOrHangsHarmsNoOtherModelAndIsTriedAgain(Fault fault) {
    faults.put("odd-model", fault);
    start(
        id -> {
          Optional.ofNullable(faults.remove(id))
              .ifPresent(injected -> injected.strike(supervisor, LoadedModels.LOOP));
          return SMALL;
        },
        AMPLE,
        AMPLE);
    send("odd", "odd-model", 40);
    load("odd-model");
    send("other", "m", 40);
    load("m");
    models.sweep(Set.of("odd-model", "m"));
    send("odd", "odd-model", 48);
    load("odd-model");

    assertThat(deadLetters).containsExactly("odd internal-error");
    assertThat(decided()).containsExactly("other@40", "odd@48");
    assertThat(metrics.counter("myostream.loop.errors", "loop", "load-models").count())
        .isPositive();
  }

  @Test
  void aLoadWaitsThroughAnOutageOfKafka() {
    AtomicInteger tries = new AtomicInteger();
    start(
        id -> {
          if (tries.incrementAndGet() < 3) {
            throw new Unavailable("answer", null);
          }
          return SMALL;
        },
        AMPLE,
        AMPLE);
    send("arm", "m", 40);
    load("m");

    assertThat(decided()).containsExactly("arm@40");
  }

  @Test
  void aModelWhoseRunStalledIsStoppedAndRefusedForAWhile() {
    start(id -> SMALL, AMPLE, AMPLE);
    load("stalls");
    load("m");
    Arrival sound = arrival("odd", "stalls", 40, 40);
    AtomicInteger reads = new AtomicInteger();
    // Its tensor is read once for its size, and then during the run.
    EmgWindow stalling =
        new EmgWindow(
            "odd",
            "s",
            40L,
            "stalls",
            List.of(1, 40),
            sound.window().getTensor(),
            1f,
            0L,
            0L,
            0L,
            false,
            false) {
          @Override
          public ByteBuffer getTensor() {
            if (reads.incrementAndGet() == 2) {
              assertThatThrownBy(() -> Fault.HANG.strike(supervisor, WindowBatcher.LOOP))
                  .hasMessage("injected hang");
            }
            return super.getTensor();
          }
        };
    batcher.classify(List.of(new Arrival(stalling, 0, sound.ack()), arrival("other", "m", 40, 40)));
    models.sweep(Set.of("stalls", "m"));
    send("odd", "stalls", 48);
    assertThat(deadLetters).containsExactly("odd unusable-model", "odd unusable-model");

    nowMicros.addAndGet(61_000_000);
    models.sweep(Set.of("stalls", "m"));
    send("odd", "stalls", 56);
    load("stalls");

    assertThat(decided()).containsExactly("other@40", "odd@56");
  }
}
