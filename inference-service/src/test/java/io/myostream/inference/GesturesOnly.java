package io.myostream.inference;

import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.Motion;

/** An outlet for the tests that look only at gestures. */
abstract class GesturesOnly implements Decisions.Outlet {
  @Override
  public void event(GestureEvent event, long expiresAtMicros, PendingAck ack) {}

  @Override
  public void motion(Motion motion, long expiresAtMicros, PendingAck ack) {}

  @Override
  public void status(ControlStatus status) {}
}
