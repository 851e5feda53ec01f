package io.myostream.inference;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.schemas.Codec;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Motion;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides on made-up windows and discards the gestures, so that real ones meet compiled code. */
final class JitWarmUp implements Decisions.Outlet {
  private static final int WINDOWS = 2000;
  private static final int HOP = 8;
  private static final String NAME = "warm-up";
  private static final ModelCard CARD =
      new ModelCard(
          ModelCard.FORMAT_VERSION,
          NAME,
          new ModelCard.RecipeText(1, 200, "none", 1, 40, HOP, "features:MAV"),
          List.of(Decision.REST, NAME),
          List.of(1f, 1f),
          Map.of(),
          0,
          0,
          "",
          "",
          Map.of());

  private JitWarmUp() {}

  static void run() {
    Decisions decisions =
        new Decisions(DeviceTables.of(device -> Optional.empty()), new JitWarmUp(), Micros::now);
    ChainModel model = ChainModel.of(CARD);
    for (int i = 1; i <= WINDOWS; i++) {
      long now = Micros.now();
      EmgWindow window =
          new EmgWindow(
              NAME,
              NAME,
              (long) i * HOP,
              NAME,
              List.of(1),
              ByteBuffer.allocate(Float.BYTES),
              1f,
              now,
              now,
              0L,
              false,
              false);
      float moving = i % 100 < 50 ? 0.99f : 0.01f;
      decisions.decide(
          new Arrival(Codec.WINDOW.decode(Codec.WINDOW.encode(window)), 0, new PendingAck()),
          model,
          new float[] {1 - moving, moving});
    }
  }

  @Override
  public void gesture(Gesture gesture, boolean changed, @Nullable PendingAck ack) {
    Codec.GESTURE.encode(gesture);
  }

  @Override
  public void event(GestureEvent event, long expiresAtMicros, PendingAck ack) {
    // The made-up model has no events.
  }

  @Override
  public void motion(Motion motion, long expiresAtMicros, @Nullable PendingAck ack) {
    // Nor has it axes.
  }

  @Override
  public void status(ControlStatus status) {
    Codec.CONTROL_STATUS.encode(status);
  }

  @Override
  public void shadow(boolean agreed) {
    // No made-up window is a shadow's.
  }
}
