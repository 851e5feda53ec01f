package io.myostream.platform.access;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** Who may use the HTTP API. With neither tokens nor OIDC, only this machine may. */
@ConfigMapping(prefix = "myostream.access")
public interface AccessSettings {
  /** The file that 'myostream tokens' keeps. Changes apply within a second. */
  Optional<String> tokensFile();

  /** The URL of an OpenID Connect issuer whose access tokens are taken too. */
  Optional<String> oidcIssuer();

  /** The audience that such a token must name. */
  @WithDefault("myostream")
  String oidcAudience();

  /** The claim that lists its roles: a whole name such as a URL, or a path with dots. */
  @WithDefault("roles")
  String oidcRolesClaim();

  /** The claim that lists a gateway's devices, named in the same way. */
  @WithDefault("devices")
  String oidcDevicesClaim();

  /** True lets anyone who can reach the service do anything, when it has no tokens. */
  @WithDefault("false")
  boolean insecure();

  /** The requests that one token may make each second, on one replica. Bursts may be twice that. */
  @WithDefault("5000")
  int requestsPerSecond();
}
