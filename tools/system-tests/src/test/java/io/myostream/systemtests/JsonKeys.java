package io.myostream.systemtests;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The paths of the keys in some JSON, such as {@code .subjects[].accuracy}, after a prefix. */
final class JsonKeys {
  private JsonKeys() {}

  /** Those that a document has. */
  static Stream<String> of(String prefix, JsonNode value) {
    return value.isArray()
        ? value.valueStream().flatMap(item -> of(prefix + "[]", item))
        : value
            .propertyStream()
            .flatMap(
                property -> {
                  String path = prefix + "." + property.getKey();
                  return Stream.concat(Stream.of(path), of(path, property.getValue()));
                });
  }

  /** Those that a type has once Jackson has written it. */
  static Stream<String> of(String prefix, Type type) {
    JavaType own = Program.JSON.constructType(type);
    if (own.isCollectionLikeType()) {
      return of(prefix + "[]", own.getContentType());
    }
    return !own.isRecordType()
        ? Stream.empty()
        : Program.JSON.getSerializationConfig().introspect(own).findProperties().stream()
            .flatMap(
                property -> {
                  String path = prefix + "." + property.getName();
                  return Stream.concat(Stream.of(path), of(path, property.getPrimaryType()));
                });
  }

  /** Those that a JSON Schema allows. Its references lead into {@code document}. */
  static Stream<String> allowedBy(String prefix, JsonNode schema, JsonNode document) {
    return allowedBy(prefix, schema, document, List.of());
  }

  private static Stream<String> allowedBy(
      String prefix, JsonNode schema, JsonNode document, List<String> followed) {
    if (schema.has("$ref")) {
      String reference = schema.get("$ref").asText();
      // OpenAPI describes a free-form JsonNode by its getters, which are no keys.
      if (followed.contains(reference) || reference.endsWith("/JsonNode")) {
        return Stream.empty();
      }
      List<String> further = new ArrayList<>(followed);
      further.add(reference);
      return allowedBy(prefix, document.at(reference.substring(1)), document, further);
    }
    return Stream.of(
            Stream.of("allOf", "anyOf", "oneOf")
                .flatMap(kind -> schema.path(kind).valueStream())
                .flatMap(part -> allowedBy(prefix, part, document, followed)),
            Stream.ofNullable(schema.get("items"))
                .flatMap(items -> allowedBy(prefix + "[]", items, document, followed)),
            schema
                .path("properties")
                .propertyStream()
                .flatMap(
                    property -> {
                      String path = prefix + "." + property.getKey();
                      return Stream.concat(
                          Stream.of(path),
                          allowedBy(path, property.getValue(), document, followed));
                    }))
        .flatMap(keys -> keys);
  }
}
