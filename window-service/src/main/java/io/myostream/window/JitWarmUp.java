package io.myostream.window;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Micros;
import io.myostream.schemas.RecipeSpec;
import io.myostream.schemas.SampleEncoding;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Cuts windows from noise and discards them, so that the first real ones meet compiled code. */
final class JitWarmUp {
  private static final Duration LIMIT = Duration.ofMillis(1500);
  private static final int FRAMES = 3000;
  private static final int MAX_RECIPES = 4;
  private static final int FRAME_SAMPLES_LIMIT = 200;

  /** Uses every vector kernel. Until they are compiled, they are far slower than scalar code. */
  private static final RecipeSpec ALL_KERNELS =
      new RecipeSpec(
          8,
          200.0,
          "highpass:20",
          1,
          40,
          8,
          "features:HTD,MSR,WAMP,LOGCOV,DLOGCOV,BANDPOW,SHAPE,LAGCOV,BANDCOV");

  private JitWarmUp() {}

  /** Runs a few of these recipes, for 1.5 s at most, and returns the number of windows cut. */
  static long run(Stream<RecipeSpec> deployed) {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    CompiledRecipes recipes = new CompiledRecipes();
    WindowMetrics metrics = new WindowMetrics(new SimpleMeterRegistry());
    List<Runnable> devices =
        Stream.concat(Stream.of(ALL_KERNELS), deployed)
            .distinct()
            .filter(recipe -> isUsable(recipe, recipes))
            .limit(MAX_RECIPES)
            .map(recipe -> device(recipe, recipes, metrics))
            .toList();
    for (int i = 0; i < FRAMES && System.nanoTime() - deadline < 0; i++) {
      devices.get(i % devices.size()).run();
    }
    return (long) metrics.windows().count();
  }

  private static boolean isUsable(RecipeSpec recipe, CompiledRecipes recipes) {
    try {
      recipes.of(recipe, recipe.getChannels(), recipe.getSampleRateHz());
      Frames.values(noise(recipe));
      return true;
    } catch (IllegalArgumentException e) {
      // Its device's status will say why. It must not keep the service from starting.
      return false;
    }
  }

  private static EmgFrame noise(RecipeSpec recipe) {
    byte[] samples =
        new byte
            [recipe.getChannels()
                * Math.min(FRAME_SAMPLES_LIMIT, recipe.getHop() * recipe.getDecimation())];
    new Random(0).nextBytes(samples);
    return new EmgFrame(
        "warm-up",
        "warm-up",
        0L,
        recipe.getSampleRateHz(),
        recipe.getChannels(),
        SampleEncoding.INT8,
        ByteBuffer.wrap(samples),
        1.0,
        "",
        0L);
  }

  /** Takes one more frame each time that it is run. */
  private static Runnable device(
      RecipeSpec recipe, CompiledRecipes recipes, WindowMetrics metrics) {
    EmgFrame next = noise(recipe);
    Random random = new Random(0);
    Deployment deployment =
        Deployment.newBuilder()
            .setDeviceId(next.getDeviceId())
            .setModelId("warm-up")
            .setRecipe(recipe)
            .setDeployedAtMicros(0)
            .build();
    DeviceSession session = DeviceSession.begin(next, null, recipes, metrics);
    return () -> {
      random.nextBytes(next.getSamples().array());
      EmgFrame frame = Codec.FRAME.decode(Codec.FRAME.encode(next));
      Signal samples = new Signal(Frames.values(frame));
      session.accept(
          frame,
          samples,
          Micros.now(),
          0,
          deployment,
          window -> {
            Codec.WINDOW.encode(window);
            metrics.windows().increment();
          });
      if (frame.getFirstSample() == 0) {
        Codec.DEVICE_STATUS.encode(session.status());
        Codec.SESSION.encode(session.snapshot(0));
      }
      next.setFirstSample(next.getFirstSample() + samples.length());
    };
  }
}
