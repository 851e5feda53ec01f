package io.myostream.platform.supervision;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;

/** Liveness: down once a part could not be restarted. An outage of another server leaves it up. */
@Liveness
@Singleton
final class LoopsHealth implements HealthCheck {
  private final ProcessExit exit;

  LoopsHealth(ProcessExit exit) {
    this.exit = exit;
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("loops").status(exit.reason().isEmpty()).build();
  }
}
