package io.myostream.classifier.fit;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Decision;
import io.myostream.signal.recipe.Envelopes;
import io.myostream.signal.ring.Turn;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Finds how a ring is turned from brief gestures alone, with no labels.
 *
 * <p>Whenever a burst of activity ends, it asks the model about that burst under every turn. It
 * moves to another turn only if several of the latest bursts are clear gestures under that one, and
 * fewer are under the present one. They must be different gestures, since an everyday movement that
 * is repeated may look like one gesture under some turn.
 *
 * <p>Not safe for several threads.
 */
public final class EventTurnSearch {
  private static final int MAX_POSITIONS = 16;
  private static final int REMEMBERED_BURSTS = 12;

  /** A burst is tried this long after its end, and again after twice as long. */
  private static final double PROBE_MS = 120;

  private static final int PROBES = 2;

  /**
   * A burst's peak is this far above the window's quietest, in the mean logarithm of the levels.
   */
  private static final double MIN_CONTRAST = 0.5;

  private static final double ACTIVE_SHARE = 0.75;
  private static final double ENDED_SHARE = 0.5;

  /** The log odds at which a burst counts as one whole gesture of evidence. */
  private static final double CLEAR_LOG_ODDS = 5;

  // In such gestures.
  private static final double MIN_EVIDENCE = 2.5;
  private static final double MAX_OF_ONE_GESTURE = 1.5;
  private static final double MIN_EVIDENCE_OF_ONLY_GESTURE = 4;
  private static final double MIN_LEAD = 1;

  /** A mirror explains a few gestures as well as a turn does, and is the rarer. */
  private static final double MIRROR_WEIGHT = 0.8;

  /** For each candidate turn, the gesture that a burst is most like, and how clearly. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Votes(int[] gestures, double[] evidence) {}

  private final ChainModel model;
  private final int channels;
  private final int[] movements;
  private final List<Turn> candidates = new ArrayList<>();
  private final Deque<Votes> bursts = new ArrayDeque<>();
  private final int probeWindows;
  private float[] scratch = new float[0];
  private Turn turn = Turn.NONE;
  private boolean settled;
  private boolean suggested;
  private boolean active;

  /** Windows since a burst ended, while it is still being tried; otherwise -1. */
  private int sinceEnd = -1;

  /** Starts with the band as in training, for a model whose input is {@link Envelopes}. */
  public EventTurnSearch(ChainModel model) {
    this.model = model;
    channels = model.card().recipe().channels();
    List<String> gestures = model.card().gestures();
    movements =
        gestures.stream()
            .filter(name -> !Decision.isRest(name))
            .mapToInt(gestures::indexOf)
            .toArray();
    probeWindows = (int) Math.max(1, Math.round(PROBE_MS / model.card().recipe().hopMs()));
    int positions = Math.min(MAX_POSITIONS, 2 * channels);
    for (int i = 0; i < 2 * positions; i++) {
      candidates.add(new Turn((double) (i % positions) * channels / positions, i >= positions));
    }
  }

  /** Whether a model's input can be turned. */
  public static boolean supports(ChainModel model) {
    return model.card().recipe().parse().representation() instanceof Envelopes;
  }

  /** Takes the turn that another model has found, unless the latest bursts speak against it. */
  public void suggest(Turn other) {
    if (total(nearest(turn)) - total(nearest(other)) < MIN_LEAD) {
      turn = other;
      suggested = true;
    }
  }

  /** The model's outputs for a tensor as heard, with the present turn undone. */
  public float[] restoredOutputs(float[] tensor) {
    return run(tensor, turn);
  }

  /** Learns from the next window, as heard. */
  public void observe(float[] tensor) {
    if (sinceEnd < 0 && hasBurstEnded(tensor)) {
      sinceEnd = 0;
      if (bursts.size() == REMEMBERED_BURSTS) {
        bursts.removeFirst();
      }
      bursts.addLast(new Votes(new int[candidates.size()], new double[candidates.size()]));
    } else if (sinceEnd >= 0 && ++sinceEnd % probeWindows == 0) {
      probe(tensor, bursts.getLast());
      if (sinceEnd == PROBES * probeWindows) {
        sinceEnd = -1;
        choose();
      }
    }
  }

  private boolean hasBurstEnded(float[] tensor) {
    double quietest = Double.POSITIVE_INFINITY;
    double peak = Double.NEGATIVE_INFINITY;
    double now = 0;
    int width = Envelopes.ROWS * channels;
    for (int at = width; at < tensor.length; at += width) {
      now = 0;
      for (int c = 0; c < channels; c++) {
        now += (tensor[at + c] + tensor[at - width + c]) / (2.0 * channels);
      }
      quietest = Math.min(quietest, now);
      peak = Math.max(peak, now);
    }
    double contrast = peak - quietest;
    boolean ended = active && now < quietest + ENDED_SHARE * contrast;
    active = active ? !ended : contrast >= MIN_CONTRAST && now > quietest + ACTIVE_SHARE * contrast;
    return ended;
  }

  private void probe(float[] tensor, Votes votes) {
    for (int t = 0; t < candidates.size(); t++) {
      float[] outputs = run(tensor, candidates.get(t));
      for (int g : movements) {
        double evidence = Math.min(1, Math.log(outputs[g] / (1.0 - outputs[g])) / CLEAR_LOG_ODDS);
        if (evidence > votes.evidence()[t]) {
          votes.evidence()[t] = evidence;
          votes.gestures()[t] = g;
        }
      }
    }
  }

  private float[] run(float[] tensor, Turn undone) {
    scratch = scratch.length == tensor.length ? scratch : new float[tensor.length];
    Turn back = undone.inverse();
    Envelopes.turn(tensor, channels, back.channels(), back.mirrored(), scratch);
    return model.run(scratch);
  }

  private void choose() {
    int present = nearest(turn);
    int best = present;
    for (int t = 0; t < candidates.size(); t++) {
      best = weighted(t) > weighted(best) ? t : best;
    }
    if (weighted(best) - weighted(present) >= MIN_LEAD && isSupported(best)) {
      turn = candidates.get(best);
      suggested = false;
    } else if (suggested && total(nearest(Turn.NONE)) - total(present) > MIN_LEAD) {
      // The other model was trained with the band elsewhere. The wake gesture alone must show that.
      turn = Turn.NONE;
      suggested = false;
    }
    settled |= isSupported(nearest(turn));
  }

  private double weighted(int candidate) {
    return total(candidate)
        * (candidates.get(candidate).mirrored() == turn.mirrored() ? 1 : MIRROR_WEIGHT);
  }

  private double total(int candidate) {
    return bursts.stream().mapToDouble(votes -> votes.evidence()[candidate]).sum();
  }

  private boolean isSupported(int candidate) {
    if (movements.length == 1) {
      return total(candidate) >= MIN_EVIDENCE_OF_ONLY_GESTURE;
    }
    double[] each = new double[model.card().gestures().size()];
    bursts.forEach(votes -> each[votes.gestures()[candidate]] += votes.evidence()[candidate]);
    return Arrays.stream(each).map(sum -> Math.min(MAX_OF_ONE_GESTURE, sum)).sum() >= MIN_EVIDENCE;
  }

  private int nearest(Turn wanted) {
    int positions = candidates.size() / 2;
    return Math.floorMod(Math.round(wanted.channels() * positions / channels), positions)
        + (wanted.mirrored() ? positions : 0);
  }

  /** The turn so far. */
  public FitStatus status() {
    return new FitStatus(
        settled ? FitStatus.State.SETTLED : FitStatus.State.SETTLING, turn, turn.degrees(channels));
  }
}
