package io.myostream.devices.link;

import java.io.IOException;

/** A device cannot be used for now. The message is one sentence, with the cause and the cure. */
public final class DeviceException extends IOException {
  public DeviceException(String advice) {
    super(advice);
  }

  public DeviceException(String advice, Throwable cause) {
    super(advice, cause);
  }
}
