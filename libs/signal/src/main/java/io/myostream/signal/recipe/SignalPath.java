package io.myostream.signal.recipe;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.signal.Segmentation;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.filter.Conditioner;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;

/**
 * Filters one unbroken stream and cuts it into windows as its samples arrive. After a gap, start a
 * new one. Not safe for several threads.
 */
public final class SignalPath {
  private static final byte STATE_VERSION = 1;

  /** Of a recipe with history. It also says how many of the samples lie before the next window. */
  private static final byte HISTORY_STATE_VERSION = 2;

  /** Takes each finished window. */
  @FunctionalInterface
  public interface Sink {
    /**
     * Takes a window, which is valid only during the call.
     *
     * @param endSample how many samples the path had taken when the window was complete
     */
    void accept(long endSample, Window window);
  }

  private final Segmentation segmentation;
  private final Conditioner conditioner;

  /** The samples before the next window that the recipe's history needs. */
  private final int reach;

  /**
   * Twice a window and its history, so that windows are contiguous and the tail is moved back only
   * now and then. Index 0 is the stream's first sample, or lies at least the reach before start.
   */
  private final Signal buffer;

  private int start;
  private int end;

  /** Starts with no samples. */
  public SignalPath(Recipe recipe) {
    segmentation = recipe.segmentation();
    conditioner = recipe.conditioner();
    reach = recipe.representation().reach();
    buffer = new Signal(new float[recipe.channels()][2 * (segmentation.length() + reach)]);
  }

  /** Carries on from a {@link #snapshot} taken under the same recipe. */
  public static SignalPath restore(Recipe recipe, ByteBuffer snapshot) {
    ByteBuffer state = snapshot.duplicate().order(LITTLE_ENDIAN);
    byte version = state.get();
    if (version != STATE_VERSION && version != HISTORY_STATE_VERSION) {
      throw new IllegalArgumentException("unknown signal state version " + version);
    }
    SignalPath path = new SignalPath(recipe);
    path.conditioner.restore(state);
    path.start = version == HISTORY_STATE_VERSION ? state.getInt() : 0;
    FloatBuffer waiting = state.asFloatBuffer();
    path.end = waiting.remaining() / recipe.channels();
    for (int c = 0; c < recipe.channels(); c++) {
      waiting.get(path.buffer.channel(c), 0, path.end);
    }
    return path;
  }

  /** Takes the next samples, and hands each window that they finish to the sink. */
  public void push(Signal samples, Sink sink) {
    for (int i = 0; i < samples.length(); i++) {
      if (end == buffer.length()) {
        moveToFront();
      }
      if (conditioner.step(samples, i, buffer, end) && ++end - start == segmentation.length()) {
        sink.accept(conditioner.seen(), new Window(buffer, start, segmentation.length()));
        start += segmentation.hop();
      }
    }
  }

  /** How many samples it has taken. */
  public long seen() {
    return conditioner.seen();
  }

  /** The filters' state and the samples that later windows still need. */
  public ByteBuffer snapshot() {
    int from = oldestNeeded();
    int head = 1 + conditioner.stateBytes() + (reach == 0 ? 0 : Integer.BYTES);
    ByteBuffer state =
        ByteBuffer.allocate(head + Float.BYTES * buffer.channels() * (end - from))
            .order(LITTLE_ENDIAN);
    conditioner.save(state.put(reach == 0 ? STATE_VERSION : HISTORY_STATE_VERSION));
    if (reach > 0) {
      state.putInt(start - from);
    }
    FloatBuffer waiting = state.asFloatBuffer();
    for (int c = 0; c < buffer.channels(); c++) {
      waiting.put(buffer.channel(c), from, end - from);
    }
    return state.rewind();
  }

  private int oldestNeeded() {
    return Math.max(0, start - reach);
  }

  private void moveToFront() {
    int from = oldestNeeded();
    for (int c = 0; c < buffer.channels(); c++) {
      System.arraycopy(buffer.channel(c), from, buffer.channel(c), 0, end - from);
    }
    end -= from;
    start -= from;
  }
}
