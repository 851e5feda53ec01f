package io.myostream.devices.gateway;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user of one part's problem once, however often a retry meets it. */
final class Notices {
  private final Consumer<String> user;
  private final Set<String> told = new HashSet<>();

  Notices(Consumer<String> user) {
    this.user = user;
  }

  synchronized void problem(String text) {
    // Advice may quote what the device sent, which changes.
    if (told.add(text.replaceAll("such as '.*'", ""))) {
      user.accept(text);
    }
  }

  /** Says this if there has been a problem. */
  synchronized void solved(String text) {
    if (!told.isEmpty()) {
      forget();
      user.accept(text);
    }
  }

  synchronized void forget() {
    told.clear();
  }
}
