package io.myostream.devices.gateway;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The frames that the server has not acknowledged, and the order and form in which they go out.
 * Those that have waited are joined, and the oldest give way when it is full.
 *
 * <p>The server learns the gateway's clock from its quickest frame, so a backlog that comes first
 * would look new. After a restart it may have forgotten that clock, and nothing says whether it
 * has. So until a frame that ends in a fresh sample has gone out on a connection, old signal goes
 * like this: one sample, a pause of a second, and then the rest with that first sample's time. To
 * any server, the rest is then at least a second old.
 *
 * <p>Safe for several threads.
 */
final class Outbox {
  static final double MAX_SECONDS = 30;

  private static final long MAX_BYTES = 32 << 20;
  private static final long FRESH_NANOS = 250_000_000;
  private static final long PAUSE_NANOS = 1_000_000_000;

  /** The server forgets a device that is silent for twice this long. */
  private static final long FORGOTTEN_NANOS = 30_000_000_000L;

  /** Little is left in the socket of a server that has frozen. */
  private static final long MAX_UNANSWERED_NANOS = 400_000_000;

  private static final long WAIT_MILLIS = 50;

  private record Sent(Frame frame, long atNanos) {}

  private final LongSupplier nanos;
  private final Counts counts;
  private final Deque<Frame> unsent = new ArrayDeque<>();
  private final Deque<Sent> unanswered = new ArrayDeque<>();
  private double seconds;
  private long bytes;
  private boolean connected;
  private long activeAtNanos;

  /** The session of which this connection has carried a fresh frame. */
  private String freshSession = "";

  /** The session of which it has carried the one sample. */
  private String openedSession = "";

  /** That sample, until a fresh frame has been stored. Its time outlasts a connection. */
  private @Nullable Frame opening;

  private long pausedAtNanos;
  private boolean openingAnswered;

  Outbox(LongSupplier nanos, Counts counts) {
    this.nanos = nanos;
    this.counts = counts;
  }

  synchronized void add(Frame frame) {
    while (isFull() && !unsent.isEmpty()) {
      Frame oldest = unsent.remove();
      count(oldest, -1);
      counts.dropped.addAndGet(oldest.samples());
    }
    unsent.add(frame);
    count(frame, 1);
    notifyAll();
  }

  /** Waits while it is full and the server is taking frames, for a source that can be held up. */
  synchronized void awaitRoom() throws InterruptedException {
    while (connected && isFull()) {
      wait();
    }
  }

  private boolean isFull() {
    return seconds >= MAX_SECONDS || bytes >= MAX_BYTES;
  }

  private void count(Frame frame, int sign) {
    seconds += sign * frame.seconds();
    bytes += (long) sign * frame.size();
  }

  /** The next frame to send, or null if there is none within a short wait. */
  synchronized @Nullable Frame take() throws InterruptedException {
    Frame frame = poll();
    if (frame == null) {
      TimeUnit.MILLISECONDS.timedWait(this, WAIT_MILLIS);
      frame = poll();
    }
    return frame;
  }

  /** The next frame to send, or null. */
  synchronized @Nullable Frame poll() {
    long now = nanos.getAsLong();
    if (unsent.isEmpty() || unansweredNanos() > MAX_UNANSWERED_NANOS) {
      return null;
    }
    if (now - activeAtNanos > FORGOTTEN_NANOS) {
      freshSession = "";
      openedSession = "";
    }
    List<Frame> run = firstRun();
    String session = run.get(0).session().id();
    if (session.equals(freshSession)
        || now - run.get(run.size() - 1).capturedNanos() <= FRESH_NANOS) {
      freshSession = session;
      return send(run, now);
    }
    if (!session.equals(openedSession)) {
      return open(now);
    }
    return openingAnswered && now - pausedAtNanos >= PAUSE_NANOS
        ? send(run, now).capturedAt(requireNonNull(opening).capturedNanos())
        : null;
  }

  /** The oldest frames that can go as one. */
  private List<Frame> firstRun() {
    List<Frame> run = new ArrayList<>();
    int samples = 0;
    for (Frame frame : unsent) {
      samples += frame.samples();
      if (!run.isEmpty()
          && (!frame.follows(run.get(run.size() - 1))
              || samples > Frame.maxSamples(frame.session()))) {
        break;
      }
      run.add(frame);
    }
    return run;
  }

  private Frame open(long now) {
    Frame oldest = unsent.remove();
    Frame one = oldest.slice(0, 1);
    if (oldest.samples() > 1) {
      unsent.addFirst(oldest.slice(1, oldest.samples()));
    }
    unsent.addFirst(one);
    openedSession = one.session().id();
    openingAnswered = false;
    if (opening == null || !opening.session().id().equals(openedSession)) {
      opening = one;
    }
    return send(List.of(one), now).capturedAt(opening.capturedNanos());
  }

  private Frame send(List<Frame> run, long now) {
    run.forEach(part -> unsent.remove());
    Frame frame = Frame.join(run);
    unanswered.add(new Sent(frame, now));
    activeAtNanos = now;
    return frame;
  }

  /** The server has answered the oldest frame that was sent, and will not be asked again. */
  synchronized void answered(boolean stored) {
    Sent sent = unanswered.poll();
    if (sent == null) {
      return;
    }
    count(sent.frame(), -1);
    (stored ? counts.stored : counts.dropped).addAndGet(sent.frame().samples());
    if (unanswered.isEmpty() && !openingAnswered) {
      openingAnswered = true;
      pausedAtNanos = nanos.getAsLong();
    }
    if (opening != null && freshSession.equals(opening.session().id())) {
      opening = null;
    }
    notifyAll();
  }

  /** How long the server has owed an answer. */
  synchronized long unansweredNanos() {
    return unanswered.isEmpty() ? 0 : nanos.getAsLong() - unanswered.element().atNanos();
  }

  /** A connection has begun or ended. What the last one left unanswered goes again. */
  synchronized void setConnected(boolean now) {
    connected = now;
    freshSession = "";
    openedSession = "";
    while (!unanswered.isEmpty()) {
      unsent.addFirst(unanswered.removeLast().frame());
    }
    notifyAll();
  }

  synchronized boolean isConnected() {
    return connected;
  }

  /**
   * Waits until all has been answered, or nothing has been for this long. The rest counts as
   * dropped.
   */
  synchronized void drain(Duration timeout) throws InterruptedException {
    long left = bytes;
    for (long since = System.nanoTime();
        bytes > 0 && System.nanoTime() - since < timeout.toNanos(); ) {
      TimeUnit.MILLISECONDS.timedWait(this, WAIT_MILLIS);
      since = bytes < left ? System.nanoTime() : since;
      left = bytes;
    }
    setConnected(false);
    unsent.forEach(frame -> counts.dropped.addAndGet(frame.samples()));
    unsent.clear();
    seconds = 0;
    bytes = 0;
  }
}
