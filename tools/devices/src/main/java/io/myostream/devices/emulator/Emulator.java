package io.myostream.devices.emulator;

import io.myostream.devices.source.SourceAddress;
import io.myostream.schemas.Frames;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Plays a signal in real time as one kind of device. The signal waits while no host is taking it,
 * so a host that comes late still gets a recording from its start. Closing it is pulling the plug.
 */
public final class Emulator implements AutoCloseable {
  private static final long MIN_STEP_NANOS = 2_000_000;

  private final EmulatedDevice device;
  private final Feed feed;
  private final Faults faults;
  private final Random random = new Random(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final List<Thread> threads;
  private final AtomicLong played = new AtomicLong();
  private volatile boolean closed;
  private volatile @Nullable IOException failure;

  private Emulator(EmulatedDevice device, Feed feed, Faults faults) {
    this.device = device;
    this.feed = feed;
    this.faults = faults;
    threads =
        List.of(new Thread(this::serve, "emulator-host"), new Thread(this::play, "emulator-play"));
    for (Thread thread : threads) {
      thread.setDaemon(true);
      thread.start();
    }
  }

  /**
   * Plugs a device in. A serial one appears at the address's path, and a network one on loopback,
   * where the port 0 stands for any that is free.
   *
   * @param counter whether each line begins with its number
   * @param stdout where the source {@code stdin} is written to
   */
  public static Emulator start(
      SourceAddress address, Feed feed, Faults faults, boolean counter, OutputStream stdout)
      throws IOException {
    int most = maxChannels(address.kind());
    if (feed.channels() > most) {
      throw new IllegalArgumentException(
          "a %s: source has up to %d channels, not %d"
              .formatted(address.kind().word(), most, feed.channels()));
    }
    EmulatedDevice device =
        switch (address.kind()) {
          case SERIAL, STDIN, TCP, UDP -> new LineDevice(address, counter, stdout);
          case LSL -> new LslDevice(address.target(), feed.channels(), feed.rateHz());
          case CYTON -> new CytonDevice(Path.of(address.target()), feed.channels() > 8);
          case MYO -> new MyoDevice(Path.of(address.target()));
          case TRIGNO -> new TrignoDevice(address, feed.channels(), feed.rateHz());
        };
    return new Emulator(device, feed, faults);
  }

  private static int maxChannels(SourceAddress.Kind kind) {
    return switch (kind) {
      case MYO -> 8;
      case CYTON, TRIGNO -> 16;
      default -> Frames.MAX_CHANNELS;
    };
  }

  /** The rate at which a kind of device plays, given the one that is wanted. */
  public static double rateOf(SourceAddress.Kind kind, int channels, double wantedHz) {
    return switch (kind) {
      case MYO -> 200;
      case CYTON -> channels > 8 ? 125 : 250;
      case TRIGNO -> TrignoDevice.nearestRate(wantedHz);
      default -> wantedHz;
    };
  }

  /** What to give to {@code connect}. */
  public String source() {
    return device.source();
  }

  /** The samples that it has played, those that it spoiled included. */
  public long played() {
    return played.get();
  }

  private void serve() {
    try {
      while (!closed) {
        device.serve();
      }
    } catch (IOException e) {
      fail(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void play() {
    float[] sample = new float[feed.channels()];
    long step = Math.max(MIN_STEP_NANOS, (long) (1e9 * faults.burstSeconds()));
    long from = System.nanoTime();
    try {
      for (long made = 0; !closed; ) {
        LockSupport.parkNanos(step);
        if (!device.isStreaming()) {
          from = System.nanoTime();
          made = 0;
          continue;
        }
        boolean more = true;
        double due = (double) (System.nanoTime() - from) / 1e9 * feed.rateHz();
        for (; made + 1 <= (long) due && (more = feed.next(sample)); made++) {
          device.add(sample, () -> faults.draw(random));
          played.incrementAndGet();
        }
        device.flush();
        if (!more) {
          ended.countDown();
          return;
        }
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  private void fail(IOException e) {
    failure = closed ? null : e;
    ended.countDown();
  }

  /** Waits up to this long, and says whether the signal has been played to its end. */
  public boolean awaitEnd(Duration time) throws IOException, InterruptedException {
    boolean over = ended.await(time.toNanos(), TimeUnit.NANOSECONDS);
    if (failure != null) {
      throw failure;
    }
    return over;
  }

  @Override
  public void close() {
    closed = true;
    device.close();
    threads.forEach(LockSupport::unpark);
  }
}
