package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.fit.FitStatus;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes one device's scored windows in order, and says what its robot should do. Equal windows give
 * equal outcomes, so a live result equals the offline one.
 *
 * <p>The caller runs the model, so that it can batch many devices, and tells the chain each
 * window's age. An events model may run beside the device's own. Give the windows of both in the
 * order of their end samples, and the events model's first where two end together.
 *
 * <p>Not safe for several threads.
 */
public final class DecisionChain {
  private static final int REMEMBERED_WINDOWS = 16;

  /** The session's latest windows, oldest first. */
  private final Deque<Verdict> recent = new ArrayDeque<>();

  private final ModelTrack own;
  private final FitStage fit;
  private final EventFitStage eventFit = new EventFitStage();
  private final Gate gate;
  private final AxisDriver driver;
  private @Nullable ModelTrack beside;
  private Control control;
  private String sessionId = "";
  private boolean ring;
  private boolean wasShut;
  private long wakeGestures;
  private @Nullable Axes lastAxes;

  /** Starts at rest, and asleep if the settings name a wake gesture. */
  public DecisionChain(ChainModel model, Control control) {
    this.control = control;
    own = new ModelTrack(model, control);
    gate = new Gate(control.gate());
    driver = new AxisDriver(model, control);
    fit = new FitStage(model, control, model.card().ring());
  }

  /** Uses this model and these settings from the next window on. A grip holds if they allow it. */
  public void follow(ChainModel model, Control settings) {
    own.follow(model, settings);
    gate.follow(settings.gate());
    driver.follow(model, settings);
    control = settings;
    fit.follow(model, settings, isRing());
  }

  /** Says whether the device's profile calls its channels a ring, for a card that does not. */
  public void setRing(boolean inProfile) {
    ring = inProfile;
    fit.follow(own.model(), control, isRing());
  }

  /** Pauses or resumes the device, from the next window on. */
  public void setPaused(boolean paused) {
    gate.setPaused(paused);
  }

  /** Decides on the next window. After a gap or in a new session, it starts from rest. */
  public Outcome decide(ScoredWindow heard) {
    stepTo(own, heard);
    ScoredWindow window =
        own.card().task() == Task.EVENTS
            ? eventFit.apply(own.model(), control, isRing(), FitStatus.OFF, heard)
            : fit.apply(heard);
    boolean shut = !gate.passes(own.startMs(window.endSample()));
    if (wasShut && !shut && own.card().task() != Task.EVENTS) {
      own.stage().reset();
    }
    wasShut = shut;
    Outcome outcome = own.stage().decide(driver.limitEffort(window), shut);
    boolean searching = fit.isSearching();
    fit.learn(heard, own.stage().rejected());
    if (searching || fit.isSearching()) {
      own.stage().reset();
      outcome = outcome.uncertain();
    }
    Event event = own.card().task() == Task.EVENTS ? pass(own, outcome) : null;
    outcome = outcome.withAxes(driver.drive(window, outcome, shut));
    if (shut) {
      outcome = outcome.atRest(own.card());
    } else if (isUse(outcome)) {
      gate.used();
    }
    lastAxes = outcome.axes();
    if (recent.size() == REMEMBERED_WINDOWS) {
      recent.removeFirst();
    }
    recent.addLast(Verdict.of(own.model(), window, outcome.topGesture()));
    return outcome.withEvent(event);
  }

  /**
   * Takes the next window of the events model that runs beside the device's own.
   *
   * @return the brief gesture that it completes, unless the gate keeps that
   */
  public Optional<Event> detect(ChainModel eventsModel, ScoredWindow window) {
    if (beside == null) {
      beside = new ModelTrack(eventsModel, control);
    }
    ModelTrack track = beside;
    track.follow(eventsModel, control);
    stepTo(track, window);
    ScoredWindow fitted = eventFit.apply(eventsModel, control, isRing(), fit.status(), window);
    return Optional.ofNullable(pass(track, track.stage().decide(fitted, false)));
  }

  private void stepTo(ModelTrack track, ScoredWindow window) {
    if (!window.sessionId().equals(sessionId)) {
      sessionId = window.sessionId();
      recent.clear();
      resetFit();
      own.restart();
      if (beside != null) {
        beside.restart();
      }
      gate.restart();
    }
    // First, so that it falls asleep at this window's time.
    gate.advance(
        track.timeMs(window.endSample()),
        own.card().recipe().hopMs() + (beside == null ? 0 : beside.card().recipe().hopMs()));
    boolean follows = track.stepTo(window.endSample());
    if (!follows && track.equals(own)) {
      driver.interrupt();
      fit.interrupt();
    }
    if ((!follows && track.card().task() == Task.EVENTS) || window.ageMs() > control.maxAgeMs()) {
      gate.sleep();
    }
  }

  /** The event that may leave. The wake gesture belongs to the gate, and never does. */
  private @Nullable Event pass(ModelTrack track, Outcome outcome) {
    Decision.State state = outcome.decision().state();
    if (state == Decision.State.STALE || state == Decision.State.BAD_SIGNAL) {
      return null;
    }
    if (track.card().gestures().contains(control.gate().wakeGesture())) {
      gate.watched();
    }
    Event event = outcome.event();
    if (event == null || track.mayRepeat()) {
      return null;
    }
    if (event.wakes()) {
      wakeGestures++;
      gate.toggle();
      return null;
    }
    if (!gate.passesEvents() || fit().state() == FitStatus.State.SEARCHING) {
      return null;
    }
    gate.used();
    return event;
  }

  private boolean isUse(Outcome outcome) {
    Axes axes = outcome.axes();
    return control.gate().sleeps()
        && (!Decision.isRest(outcome.decision().gesture())
            || (axes != null && axes.moveFrom(lastAxes)));
  }

  /** Whether the device is awake, asleep or paused. */
  public GateState gate() {
    return gate.state();
  }

  /** How far the model has fitted itself to the band. */
  public FitStatus fit() {
    return own.card().task() == Task.EVENTS ? eventFit.status() : fit.status();
  }

  /** Forgets the fit, as a new session does. */
  public void resetFit() {
    eventFit.reset();
    fit.reset();
  }

  /** How often it has seen the wake gesture, whatever the gate then did. */
  public long wakeGestures() {
    return wakeGestures;
  }

  /** Whether the channels form a ring, by the card or by the device's profile. */
  public boolean isRing() {
    return ring || own.card().ring();
  }

  /** Whether a device that has sent no window for this long is lost. */
  public boolean isLostAfter(double silentMs) {
    return silentMs > maxSilenceMs();
  }

  /** How long a device may send no window before it is lost. */
  public double maxSilenceMs() {
    return Math.max(control.silenceMs(), 2 * own.card().recipe().hopMs());
  }

  /** Goes back to rest and to sleep, as when the device is lost. */
  public void reset() {
    fit.interrupt();
    driver.interrupt();
    own.stage().reset();
    if (beside != null) {
      beside.stage().reset();
    }
    gate.sleep();
  }

  /** Whether this is one of the latest windows again. */
  public boolean hasDecided(String session, long endSample) {
    return !recent.isEmpty()
        && endSample <= recent.getLast().endSample()
        && session.equals(sessionId)
        && recent.stream().anyMatch(window -> window.endSample() == endSample);
  }

  /** Whether a window of the events model ends no later than its last one. */
  public boolean hasDetected(String session, long endSample) {
    return beside != null && session.equals(sessionId) && endSample <= beside.lastEnd();
  }

  /** Whether a shadow model's window agrees with the nearest decided one, if the two compare. */
  public Optional<Boolean> agreesWith(ModelCard shadow, long endSample, float[] outputs) {
    return recent.stream()
        .min(Comparator.comparingLong(window -> Math.abs(window.endSample() - endSample)))
        .flatMap(window -> window.agreesWith(shadow, outputs));
  }
}
