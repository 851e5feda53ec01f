package io.myostream.platform.access;

import java.util.Optional;

/** Access settings for tests. */
record TestAccess(
    Optional<String> tokensFile,
    Optional<String> oidcIssuer,
    String oidcAudience,
    String oidcRolesClaim,
    String oidcDevicesClaim,
    boolean insecure,
    int requestsPerSecond)
    implements AccessSettings {

  static TestAccess oidc(String issuer, String rolesClaim) {
    return new TestAccess(
        Optional.empty(), Optional.of(issuer), "myostream", rolesClaim, "devices", false, 5000);
  }

  static TestAccess local(Optional<String> tokensFile, int requestsPerSecond) {
    return new TestAccess(
        tokensFile, Optional.empty(), "myostream", "roles", "devices", false, requestsPerSecond);
  }
}
