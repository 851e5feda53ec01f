package io.myostream.platform.access;

/**
 * Says why a token is not accepted. The message is safe to give to the token's holder: it describes
 * a token's claims only if the issuer signed them, and never quotes the token.
 */
final class TokenRefused extends RuntimeException {
  private final int status;
  private final String forLog;

  private TokenRefused(int status, String message, String forLog) {
    super(message, null, false, false);
    this.status = status;
    this.forLog = forLog;
  }

  /** The token is at fault. */
  static TokenRefused because(String why) {
    return new TokenRefused(401, why, why);
  }

  /** The same, with details that only the log gets. */
  static TokenRefused because(String why, String details) {
    return new TokenRefused(401, why, why + " (" + details + ")");
  }

  /** The token may be good, but cannot be checked just now. */
  static TokenRefused issuerAway(String details) {
    return new TokenRefused(
        503,
        "the token cannot be checked, since its issuer did not give its keys; try again",
        "its issuer did not give its keys (" + details + ")");
  }

  int status() {
    return status;
  }

  String forLog() {
    return forLog;
  }
}
