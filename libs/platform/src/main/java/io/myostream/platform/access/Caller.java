package io.myostream.platform.access;

import static java.util.Objects.requireNonNull;

import io.myostream.schemas.access.Grant;
import io.vertx.ext.web.RoutingContext;
import java.util.function.BooleanSupplier;

/** Who made a request. A stream asks again as it goes, since a token may be revoked or expire. */
public record Caller(Grant grant, BooleanSupplier stillValid) {
  private static final String KEY = Caller.class.getName();

  /** The caller of a request that has been let in. */
  public static Caller of(RoutingContext request) {
    return requireNonNull(request.<Caller>get(KEY));
  }

  /** Lets a request go on to its route, as this caller's. */
  public void admit(RoutingContext request) {
    request.put(KEY, this).next();
  }
}
