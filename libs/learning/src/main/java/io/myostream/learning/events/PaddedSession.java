package io.myostream.learning.events;

import io.myostream.learning.data.Repetition;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A session's signal with a quiet stretch on each side. The first fills a window before the first
 * gesture, and the second gives the last gesture time to be reported.
 *
 * @param start where the session's own samples start
 */
record PaddedSession(Signal signal, int start) {
  private static final double QUIET_SECONDS = 0.25;
  private static final int SEARCHED_PIECES = 8;

  static PaddedSession of(Signal session, Recipe recipe) {
    int length = session.length();
    int piece = (int) Math.min(length, Math.ceil(QUIET_SECONDS * recipe.sampleRateHz()));
    int edge = Math.min(length, SEARCHED_PIECES * piece);
    Signal before = quiet(session.slice(0, edge), piece, recipe);
    Signal after = quiet(session.slice(length - edge, length), piece, recipe);
    return new PaddedSession(Signal.join(List.of(before, session, after)), before.length());
  }

  /** The unfiltered samples of a stretch of background. */
  static Signal samplesOf(Repetition one) {
    return one.recording().signal().slice((int) one.span().start(), (int) one.span().end());
  }

  /** The quietest piece of a signal, repeated for longer than a window. */
  private static Signal quiet(Signal signal, int piece, Recipe recipe) {
    Signal quietest =
        IntStream.range(0, signal.length() / piece)
            .mapToObj(i -> signal.slice(i * piece, (i + 1) * piece))
            .min(Comparator.comparingDouble(PaddedSession::variation))
            .orElseThrow();
    return Signal.join(Collections.nCopies((int) (recipe.windowSamples() / piece) + 2, quietest));
  }

  private static double variation(Signal signal) {
    double sum = 0;
    for (int c = 0; c < signal.channels(); c++) {
      float[] x = signal.channel(c);
      for (int i = 1; i < x.length; i++) {
        sum += Math.abs(x[i] - x[i - 1]);
      }
    }
    return sum;
  }
}
