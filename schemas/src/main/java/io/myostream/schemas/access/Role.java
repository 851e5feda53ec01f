package io.myostream.schemas.access;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a token lets its holder do. */
public enum Role {
  /** Sends frames and describes the signal, for its own devices only. */
  GATEWAY,
  /** Reads everything, and changes nothing. */
  VIEWER,
  /** Does everything. */
  OPERATOR,
  /** Reads as a viewer does, and pauses and resumes its own devices. */
  ROBOT;

  /** The role of this name, in any letter case. */
  public static Optional<Role> named(String name) {
    return Arrays.stream(values()).filter(role -> role.name().equalsIgnoreCase(name)).findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
