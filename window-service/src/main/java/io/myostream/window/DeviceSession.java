package io.myostream.window;

import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.SessionSnapshot;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One device's current session: which sample comes next, and where its samples go. */
final class DeviceSession {
  private static final long RATE_SPAN_MICROS = 2_000_000;

  private static final int REMEMBERED_SESSIONS = 8;

  /** Frames that are all repeats for this long are more than a gateway's retry. */
  private static final long REPEATS_ONLY_MICROS = 2_000_000;

  /**
   * A frame that was held up for longer is late, and a session that had no other for longer is not
   * live.
   */
  private static final long LATE_MICROS = 2_000_000;

  private final CompiledRecipes recipes;
  private final WindowMetrics metrics;
  private final DeviceStatus status;
  private final List<String> endedSessionIds;
  private final GatewayClock clock;
  private final SessionQuality quality;
  private final SampleJumps jumps = new SampleJumps();
  private ModelPaths paths;
  private @Nullable Deployment deployment;
  private boolean following;
  private int firstSampleHash;

  /** Whether the device has started counting anew under the same session id. */
  private boolean reused;

  /** Why its latest frame gave nothing, where the paths do not say; or empty. */
  private String frameProblem = "";

  private long clockDelayMicros;
  private long timelyAtMicros;
  private long rateFromMicros;
  private long rateFromSamples;

  private DeviceSession(
      DeviceStatus status,
      List<String> endedSessionIds,
      GatewayClock clock,
      CompiledRecipes recipes,
      WindowMetrics metrics) {
    this.status = status;
    this.endedSessionIds = endedSessionIds;
    this.clock = clock;
    this.recipes = recipes;
    this.metrics = metrics;
    quality = new SessionQuality(status);
    paths = new ModelPaths(recipes, status.getChannels(), status.getSampleRateHz());
  }

  /** A session that this frame is about to begin, after the device's last one if it had any. */
  static DeviceSession begin(
      EmgFrame frame,
      @Nullable DeviceSession last,
      CompiledRecipes recipes,
      WindowMetrics metrics) {
    DeviceStatus status =
        new DeviceStatus(
            frame.getDeviceId(),
            frame.getSessionId(),
            true,
            frame.getChannels(),
            frame.getSampleRateHz(),
            0.0,
            0L,
            0L,
            0L,
            "",
            "",
            0L,
            frame.getFirstSample(),
            List.of(),
            -1);
    return last == null
        ? new DeviceSession(status, List.of(), new GatewayClock(0, 0), recipes, metrics)
        : new DeviceSession(
            status,
            Stream.concat(Stream.of(last.status.getSessionId()), last.endedSessionIds.stream())
                .limit(REMEMBERED_SESSIONS)
                .toList(),
            last.clock.forNewSession(frame.getCapturedAtMicros()),
            recipes,
            metrics);
  }

  static DeviceSession restore(
      SessionSnapshot snapshot, CompiledRecipes recipes, WindowMetrics metrics) {
    DeviceSession session =
        new DeviceSession(
            snapshot.getStatus(),
            snapshot.getEndedSessionIds(),
            new GatewayClock(snapshot.getClockOffsetMicros(), snapshot.getCapturedAtMicros()),
            recipes,
            metrics);
    session.firstSampleHash = snapshot.getFirstSampleHash();
    session.paths.serve(snapshot.getStatus().getModelId(), snapshot.getRecipe());
    ModelPath live = session.paths.live();
    if (live != null) {
      live.restore(snapshot.getPath());
    }
    return session;
  }

  /** Its state after the frame at this offset. */
  SessionSnapshot snapshot(long offset) {
    ModelPath live = paths.live();
    return new SessionSnapshot(
        status(),
        endedSessionIds,
        live == null ? null : live.recipe,
        live == null ? ByteBuffer.allocate(0) : live.snapshot(),
        offset,
        firstSampleHash,
        clock.offsetMicros(),
        clock.capturedAtMicros());
  }

  /** The status as it is now, not a copy. */
  DeviceStatus status() {
    ModelPath live = paths.live();
    if (live != null) {
      status.setModelId(live.modelId);
    } else if (deployment != null) {
      status.setModelId(deployment.getModelId());
    }
    status.setProblem(
        reused
            ? "the device counts from 0 again under the same session id; it must use a new one"
            : Stream.of(frameProblem, clockProblem(), paths.problem(), quality.report())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; ")));
    return status;
  }

  private String clockProblem() {
    return clockDelayMicros <= LATE_MICROS
        ? ""
        : "its frames come "
            + clockDelayMicros / 1_000_000
            + " s late by its gateway's clock; if that clock has lost time, it must use a new"
            + " session id";
  }

  /**
   * Whether this session is live, so that another's frame that has long been queued must not end
   * it.
   */
  boolean outranks(long receivedAtMicros, long queuedMicros) {
    return queuedMicros > LATE_MICROS && receivedAtMicros - timelyAtMicros <= LATE_MICROS;
  }

  void comesOn(int partition) {
    status.setPartition(partition);
  }

  boolean is(String sessionId) {
    return status.getSessionId().equals(sessionId);
  }

  /** Whether this session took over from that one, whose late frames must not bring it back. */
  boolean replaced(String sessionId) {
    return endedSessionIds.contains(sessionId);
  }

  /**
   * Takes a frame of this session. Each window that it completes is valid only while it is handed
   * over.
   *
   * @return whether the frame held any new sample
   */
  boolean accept(
      EmgFrame frame,
      Signal samples,
      long receivedAtMicros,
      long queuedMicros,
      @Nullable Deployment deployed,
      Consumer<EmgWindow> windows) {
    if (frame.getFirstSample() == 0) {
      noteFirstSample(samples);
    }
    boolean rewound = jumps.isUndoneBy(frame);
    if (rewound) {
      status.setNextSample(frame.getFirstSample());
    } else if (status.getSamples() == 0 || frame.getFirstSample() > status.getNextSample()) {
      jumps.jumped(frame, status, receivedAtMicros);
    }
    int repeated =
        (int)
            Math.max(
                0, Math.min(samples.length(), status.getNextSample() - frame.getFirstSample()));
    if (repeated > 0) {
      status.setRepeatedSamples(status.getRepeatedSamples() + repeated);
      metrics.repeated().increment(repeated);
      if (repeated == samples.length()) {
        if (receivedAtMicros - status.getLastFrameAtMicros() > REPEATS_ONLY_MICROS) {
          frameProblem =
              "its frames are dropped as repeats, since it has already sent sample "
                  + (status.getNextSample() - 1)
                  + "; a device that counts anew must use a new session id";
        }
        return false;
      }
    }
    frameProblem = "";
    if (reused || rewound || frame.getFirstSample() > status.getNextSample()) {
      reused = false;
      status.setGaps(status.getGaps() + 1);
      metrics.gaps().increment();
      paths.restart();
      quality.restart();
    }
    follow(frame, deployed);
    Signal fresh = repeated == 0 ? samples : samples.slice(repeated, samples.length());
    long next = frame.getFirstSample() + samples.length();
    status.setNextSample(next);
    count(fresh.length(), receivedAtMicros);
    clockDelayMicros = clock.delayMicros(frame.getCapturedAtMicros(), receivedAtMicros);
    long heldUpMicros = Math.max(queuedMicros, clockDelayMicros);
    timelyAtMicros = heldUpMicros <= LATE_MICROS ? receivedAtMicros : timelyAtMicros;
    if (paths.live() == null) {
      metrics.unfit().increment(fresh.length());
      return true;
    }
    quality.push(frame, fresh);
    paths.push(
        fresh,
        next - fresh.length(),
        (path, end, window) ->
            windows.accept(
                new EmgWindow(
                    status.getDeviceId(),
                    status.getSessionId(),
                    end,
                    path.modelId,
                    path.compiled.shape(),
                    path.compiled.tensor(window),
                    window.level(),
                    frame.getCapturedAtMicros(),
                    receivedAtMicros,
                    heldUpMicros + (long) (1e6 * (double) (next - end) / frame.getSampleRateHz()),
                    quality.spoils(next - end, path.compiled.recipe().inputSamples()),
                    paths.isBeside(path))));
    return true;
  }

  /** A frame threw part-way, so the filters may be in any state. The next one starts them anew. */
  void failed() {
    frameProblem = "its latest frame met an internal error, and is in the dead letters";
    following = false;
    paths.restart();
    quality.restart();
  }

  /** A repeated sample 0 has the same values. Other values mean that the device has restarted. */
  private void noteFirstSample(Signal samples) {
    int hash = samples.slice(0, 1).hashCode();
    if (status.getSamples() == 0) {
      firstSampleHash = hash;
    } else if (firstSampleHash != 0 && hash != firstSampleHash) {
      reused = true;
    }
  }

  @SuppressWarnings("ReferenceEquality") // The table hands out one object until it changes.
  private void follow(EmgFrame frame, @Nullable Deployment deployed) {
    if (frame.getChannels() != status.getChannels()
        || frame.getSampleRateHz() != status.getSampleRateHz()) {
      status.setChannels(frame.getChannels());
      status.setSampleRateHz(frame.getSampleRateHz());
      paths = new ModelPaths(recipes, frame.getChannels(), frame.getSampleRateHz());
      following = false;
    }
    if (!following || deployed != deployment) {
      following = true;
      deployment = deployed;
      paths.serve(
          deployed == null ? "" : deployed.getModelId(),
          deployed == null ? null : deployed.getRecipe());
      paths.shadow(
          deployed == null ? "" : deployed.getShadowModelId(),
          deployed == null ? null : deployed.getShadowRecipe());
      paths.events(
          deployed == null ? "" : deployed.getEventsModelId(),
          deployed == null ? null : deployed.getEventsRecipe());
      quality.follow(deployed);
    }
  }

  private void count(int samples, long nowMicros) {
    status.setSamples(status.getSamples() + samples);
    status.setLastFrameAtMicros(nowMicros);
    if (nowMicros - rateFromMicros >= RATE_SPAN_MICROS) {
      if (rateFromMicros > 0) {
        status.setMeasuredRateHz(
            1e6
                * (double) (status.getSamples() - rateFromSamples)
                / (double) (nowMicros - rateFromMicros));
      }
      rateFromMicros = nowMicros;
      rateFromSamples = status.getSamples();
    }
  }
}
