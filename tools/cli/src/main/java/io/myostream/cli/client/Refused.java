package io.myostream.cli.client;

/** A server's refusal of a request, with the server's own sentence. */
public final class Refused extends IllegalArgumentException {
  private final int status;

  Refused(int status, String detail) {
    super(detail);
    this.status = status;
  }

  /** The HTTP status. */
  public int status() {
    return status;
  }
}
