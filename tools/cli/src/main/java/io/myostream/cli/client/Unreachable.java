package io.myostream.cli.client;

/** A request got no answer, so whether it took effect is unknown. */
public final class Unreachable extends IllegalArgumentException {
  Unreachable(String detail, Throwable cause) {
    super(detail, cause);
  }
}
