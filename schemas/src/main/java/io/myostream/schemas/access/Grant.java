package io.myostream.schemas.access;

import io.myostream.schemas.Identifiers;
import java.util.List;

/**
 * Who holds a token, and what they may do.
 *
 * @param devices for a gateway or a robot, its devices. A name that ends in {@code *} covers all
 *     that begin so.
 */
public record Grant(String name, Role role, List<String> devices) {
  public Grant {
    Identifiers.require(name, "a token's name");
    devices = devices.stream().map(device -> Identifiers.require(device, "a device")).toList();
    if (role == null || (role != Role.ROBOT && (role == Role.GATEWAY) == devices.isEmpty())) {
      throw new IllegalArgumentException(
          "a token needs a role, and devices if and only if it is a gateway's; a robot's may have"
              + " some");
    }
  }

  /** Whether it may send this device's frames. */
  public boolean mayWrite(String deviceId) {
    return role == Role.OPERATOR || (role == Role.GATEWAY && owns(deviceId));
  }

  /** Whether it may pause and resume this device. */
  public boolean mayPause(String deviceId) {
    return role == Role.OPERATOR || (role == Role.ROBOT && owns(deviceId));
  }

  private boolean owns(String deviceId) {
    return devices.stream()
        .anyMatch(
            own ->
                own.endsWith("*")
                    ? deviceId.startsWith(own.substring(0, own.length() - 1))
                    : own.equals(deviceId));
  }
}
