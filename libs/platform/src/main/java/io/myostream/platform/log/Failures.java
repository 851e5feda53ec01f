package io.myostream.platform.log;

import java.util.concurrent.CompletionException;

/** Puts the cause of a failure into words. */
public final class Failures {
  private Failures() {}

  /** The failure itself, without the wrappers that a future puts around it. */
  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof CompletionException && cause != null ? unwrap(cause) : failure;
  }

  /** The failure's message, or the name of its class if it has none. */
  public static String describe(Throwable failure) {
    Throwable cause = unwrap(failure);
    String message = cause.getMessage();
    return message == null || message.isBlank() ? cause.getClass().getSimpleName() : message;
  }
}
