package io.myostream.console;

import io.smallrye.config.ConfigMapping;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** What the console's OpenAPI document describes. */
@ConfigMapping(prefix = "myostream.openapi")
public interface OpenApiSettings {
  /** The services that share the console's public address, itself included. */
  Optional<List<URI>> servers();
}
