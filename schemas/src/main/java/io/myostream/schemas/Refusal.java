package io.myostream.schemas;

import java.util.Locale;

/** Says why a record cannot be used. Refusals are routine, so this carries no stack trace. */
public final class Refusal extends IllegalArgumentException {
  /** The kinds of refusal, as they appear in metrics, dead letters and HTTP errors. */
  public enum Reason {
    UNDECODABLE,
    KEY_MISMATCH,
    BAD_FIELD,
    BAD_LENGTH,
    BAD_VALUE,
    UNUSABLE_MODEL,
    OVER_LIMIT,
    FORBIDDEN,
    NO_REGISTRY,
    /** A bug of Myostream's own met this record. The service's log has its stack trace. */
    INTERNAL_ERROR;

    /** Such as {@code bad-length}. */
    public String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Reason reason;

  /** A refusal of this kind, with a sentence for people. */
  public Refusal(Reason reason, String detail) {
    super(detail);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
