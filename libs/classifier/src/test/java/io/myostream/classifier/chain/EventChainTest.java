package io.myostream.classifier.chain;

import static io.myostream.classifier.chain.GateState.ASLEEP;
import static io.myostream.classifier.chain.GateState.AWAKE;
import static io.myostream.classifier.chain.GateState.PAUSED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.EventSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A wearer who never stops making a fist, with a model of brief gestures beside their own. */
class EventChainTest {
  private static final ChainModel HELD = model(Task.GESTURES, 40, "rest", "fist");
  private static final ChainModel BRIEF = model(Task.EVENTS, 320, "snap", "flick", "rest");
  private static final Map<String, String> WAKE = Map.of("wake", "snap");
  private static final float[] FIST = {0, 1};
  private static final float[] SNAP = {1, 0, 0};
  private static final float[] FLICK = {0, 1, 0};
  private static final float[] NONE = {0, 0, 1};

  private final List<Event> events = new ArrayList<>();
  private DecisionChain chain = new DecisionChain(HELD, Control.of(WAKE));
  private ChainModel brief = BRIEF;
  private String session = "s";
  private long end = 312;
  private double ageMs;
  private boolean faulty;
  private boolean detecting = true;

  /** A window every 8 samples, which is 40 ms. */
  private static ChainModel model(Task task, int window, String... gestures) {
    return ChainModel.of(
        new ModelCard(
            1,
            "test",
            new ModelCard.RecipeText(1, 200, "none", 1, window, 8, "samples"),
            List.of(gestures),
            Collections.nCopies(gestures.length, 2f),
            Map.of(),
            0,
            0,
            "",
            "",
            Map.of(),
            task,
            List.of(),
            false));
  }

  private ScoredWindow window(float[] outputs, boolean spoiled) {
    return new ScoredWindow(session, end, new float[0], outputs, 1, spoiled, ageMs);
  }

  /** The robot's gestures over so many windows, in which the events model sees these outputs. */
  private List<String> play(float[] outputs, int windows) {
    List<String> gestures = new ArrayList<>();
    for (int i = 0; i < windows; i++) {
      end += 8;
      if (detecting) {
        chain.detect(brief, window(outputs, faulty)).ifPresent(events::add);
      }
      gestures.add(chain.decide(window(FIST, false)).decision().gesture());
    }
    return gestures;
  }

  /** Two seconds of no brief gesture, and then one that stays in view for half a second. */
  private List<String> make(float[] gesture) {
    return Stream.of(play(NONE, 50), play(gesture, 12)).flatMap(List::stream).toList();
  }

  private void wake() {
    make(SNAP);
    assertThat(play(NONE, 10)).endsWith("fist");
  }

  @Test
  void itRestsUntilItIsWokenAndAgainOnceItIsPutToSleep() {
    assertThat(make(FLICK)).containsOnly("rest");
    wake();
    make(FLICK);
    assertThat(make(SNAP)).startsWith("fist").endsWith("rest");
    assertThat(make(FLICK)).containsOnly("rest");
    assertThat(events).containsExactly(new Event("flick", events.get(0).confidence(), 0.5f, false));
  }

  @Test
  void noWindowThatOverlapsTheWakeGestureMovesTheRobot() {
    play(NONE, 50);
    while (chain.gate() == ASLEEP) {
      play(SNAP, 1);
    }
    assertThat(play(SNAP, 5)).containsOnly("rest");
  }

  static Stream<Named<Consumer<EventChainTest>>> mishaps() {
    return Stream.of(
        Named.of("a new session", test -> test.session = "other"),
        Named.of("a gap", test -> test.end += 8),
        Named.of("a count that goes back", test -> test.end -= 80),
        Named.of("silence", test -> test.chain.reset()),
        Named.of("another replica", test -> test.chain = new DecisionChain(HELD, Control.of(WAKE))),
        Named.of(
            "one stale window",
            test -> {
              test.ageMs = 501;
              test.play(NONE, 1);
              test.ageMs = 0;
            }),
        Named.of(
            "a pause",
            test -> {
              test.chain.setPaused(true);
              test.chain.setPaused(false);
            }));
  }

  @ParameterizedTest
  @MethodSource("mishaps")
  void itIsAsleepAtOnceAfterAnythingThatLosesItsState(Consumer<EventChainTest> mishap) {
    wake();
    mishap.accept(this);
    assertThat(play(NONE, 100)).containsOnly("rest");
    assertThat(chain.gate()).isEqualTo(ASLEEP);
    wake();
  }

  static Stream<Named<Consumer<EventChainTest>>> blindness() {
    return Stream.of(
        Named.of("bad signal", test -> test.faulty = true),
        Named.of("no events model", test -> test.detecting = false),
        Named.of(
            "a model without it",
            test -> test.brief = model(Task.EVENTS, 320, "tap", "flick", "rest")));
  }

  @ParameterizedTest
  @MethodSource("blindness")
  void itFallsAsleepWhenTheWakeGestureCannotBeSeen(Consumer<EventChainTest> cause) {
    wake();
    cause.accept(this);
    play(NONE, 28);
    assertThat(play(NONE, 50)).containsOnly("rest");
  }

  @Test
  void aMovementKeepsItAwakeButRestDoesNot() {
    chain = new DecisionChain(HELD, Control.of(Map.of("wake", "snap", "sleep-after", "2s")));
    wake();
    assertThat(play(NONE, 100)).containsOnly("fist");
    for (int i = 0; i < 60; i++) {
      end += 8;
      chain.detect(brief, window(NONE, false));
      chain.decide(window(new float[] {1, 0}, false));
    }
    assertThat(chain.gate()).isEqualTo(ASLEEP);
  }

  @Test
  void aPauseStopsMovementsAndEventsAndNoGestureOutlastsIt() {
    chain = new DecisionChain(HELD, Control.DEFAULTS);
    assertThat(play(NONE, 10)).endsWith("fist");
    chain.setPaused(true);
    assertThat(make(FLICK)).containsOnly("rest");
    assertThat(chain.gate()).isEqualTo(PAUSED);
    play(NONE, 50);
    play(FLICK, 2);
    chain.setPaused(false);
    assertThat(play(FLICK, 10)).startsWith("rest").endsWith("fist");
    assertThat(events).isEmpty();
    make(FLICK);
    assertThat(events).hasSize(1);
  }

  @Test
  void aGestureGivesOneEventHoweverLongItStaysInViewOrFlickers() {
    chain = new DecisionChain(HELD, Control.DEFAULTS);
    play(NONE, 5);
    play(FLICK, 100);
    assertThat(events).hasSize(1);
    play(NONE, 50);
    play(SNAP, 6);
    play(NONE, 3);
    play(FLICK, 30);
    assertThat(events).extracting(Event::gesture).containsExactly("flick", "snap");
  }

  @Test
  void oneSureWindowIsNoEventAndTheWakeGestureMustBeSurerThanTheOthers() {
    play(NONE, 5);
    play(SNAP, 1);
    make(new float[] {0.75f, 0, 0.25f});
    assertThat(chain.gate()).isEqualTo(ASLEEP);
    wake();
    make(new float[] {0, 0.75f, 0.25f});
    assertThat(events).hasSize(1);
  }

  @Test
  void aStaleFaultyOrBrokenWindowGivesNoEventEvenLater() {
    chain = new DecisionChain(HELD, Control.DEFAULTS);
    ageMs = 501;
    make(FLICK);
    ageMs = 0;
    play(FLICK, 12);
    faulty = true;
    make(FLICK);
    faulty = false;
    make(new float[] {Float.NaN, 1, 0});
    assertThat(events).isEmpty();
  }

  @Test
  void aReplicaThatTakesOverRepeatsNoGestureThatTheLastMayHaveReported() {
    chain = new DecisionChain(HELD, Control.DEFAULTS);
    end = 10_000;
    play(NONE, 10);
    play(FLICK, 12);
    assertThat(events).isEmpty();
    make(FLICK);
    assertThat(events).hasSize(1);
  }

  @Test
  void aDeviceWithOnlyAnEventsModelRestsAndHasAGateToo() {
    chain = new DecisionChain(BRIEF, Control.of(WAKE));
    for (float[] gesture : List.of(FLICK, SNAP, FLICK)) {
      for (int i = 0; i < 50; i++) {
        end += 8;
        Outcome outcome = chain.decide(window(i < 40 ? NONE : gesture, false));
        assertThat(outcome.decision()).isEqualTo(Decision.rest(Decision.State.OK));
        Stream.ofNullable(outcome.event()).forEach(events::add);
      }
    }
    assertThat(chain.gate()).isEqualTo(AWAKE);
    assertThat(events).extracting(Event::gesture).containsExactly("flick");
  }

  @Test
  void aWakeGestureThatCouldNeverBeSeenIsRefused() {
    EventSettings.requireFits(Control.of(WAKE), BRIEF.card());
    EventSettings.requireFits(Control.DEFAULTS, null);
    for (String name : List.of("clap", "rest")) {
      assertThatThrownBy(
              () -> EventSettings.requireFits(Control.of(Map.of("wake", name)), BRIEF.card()))
          .hasMessage("unknown wake gesture '" + name + "'; the brief gestures are snap, flick");
    }
    assertThatThrownBy(() -> EventSettings.requireFits(Control.of(WAKE), null))
        .hasMessageContaining("needs a model of brief gestures");
    assertThatThrownBy(() -> Control.of(Map.of("wake-confidence", "0.1")))
        .hasMessageContaining("wake-confidence must be from");
  }
}
