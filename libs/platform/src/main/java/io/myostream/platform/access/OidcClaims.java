package io.myostream.platform.access;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads what a verified token's claims grant. */
final class OidcClaims {
  private OidcClaims() {}

  /** The grant, or a {@link TokenRefused} that names the claim at fault. */
  static Grant grant(JsonNode claims, AccessSettings settings) {
    String subject = claims.path("sub").asText();
    String rolesClaim = settings.oidcRolesClaim();
    List<String> names = values(find(claims, rolesClaim));
    if (names.isEmpty()) {
      throw TokenRefused.because(
          "the token has no claim '" + rolesClaim + "' that lists its roles",
          "subject " + subject + "; set myostream.access.oidc-roles-claim, or add a role mapper");
    }
    List<String> listed = values(find(claims, settings.oidcDevicesClaim()));
    Role role =
        highest(names, !listed.isEmpty())
            .orElseThrow(
                () ->
                    TokenRefused.because(
                        "the token's claim '"
                            + rolesClaim
                            + "' has none of the roles gateway, viewer and operator, nor robot with"
                            + " its devices",
                        "subject " + subject + " has " + names));
    List<String> devices = role == Role.GATEWAY || role == Role.ROBOT ? listed : List.of();
    if (role == Role.GATEWAY && devices.isEmpty()) {
      throw TokenRefused.because(
          "a gateway's token must list its devices in the claim '"
              + settings.oidcDevicesClaim()
              + "'",
          "subject " + subject);
    }
    try {
      return new Grant("oidc:" + subject, role, devices);
    } catch (Refusal e) {
      throw TokenRefused.because(
          "the token's subject or devices cannot be used: " + e.getMessage(), "subject " + subject);
    }
  }

  /** A robot is a viewer that may do more. It never takes the place of a gateway or an operator. */
  private static Optional<Role> highest(List<String> names, boolean hasDevices) {
    List<Role> roles = names.stream().map(Role::named).flatMap(Optional::stream).toList();
    Optional<Role> other =
        roles.stream().filter(role -> role != Role.ROBOT).max(Comparator.naturalOrder());
    return hasDevices && roles.contains(Role.ROBOT) && other.orElse(Role.VIEWER) == Role.VIEWER
        ? Optional.of(Role.ROBOT)
        : other;
  }

  /**
   * Dots lead into nested claims, as in {@code realm_access.roles}. They may also be part of a
   * name, as in {@code https://example.com/roles}, so a claim of the whole name comes first.
   */
  private static JsonNode find(JsonNode claims, String name) {
    if (claims.has(name)) {
      return claims.path(name);
    }
    for (int dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
      if (claims.has(name.substring(0, dot))) {
        return find(claims.path(name.substring(0, dot)), name.substring(dot + 1));
      }
    }
    return claims.at("/" + name.replace('.', '/'));
  }

  /** An issuer may give a list with one entry as a plain string. */
  private static List<String> values(JsonNode claim) {
    return (claim.isTextual() ? Stream.of(claim) : claim.valueStream())
        .map(JsonNode::asText)
        .toList();
  }
}
