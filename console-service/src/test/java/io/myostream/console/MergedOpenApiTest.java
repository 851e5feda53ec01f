package io.myostream.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class MergedOpenApiTest {
  /** A service with one path, whose reply is a Page of Items of some type. */
  private static ObjectNode service(String path, String itemType) throws IOException {
    return new ObjectMapper()
        .readValue(
            """
            {"paths": {"%s": {"$ref": "#/components/schemas/Page"}},
             "components": {"schemas": {
               "Page": {"items": {"$ref": "#/components/schemas/Item"}},
               "Item": {"type": "%s"}}}}
            """
                .formatted(path, itemType),
            ObjectNode.class);
  }

  private static String itemType(JsonNode document, String path) {
    JsonNode page =
        document.at(document.path("paths").path(path).path("$ref").asText().substring(1));
    return document.at(page.at("/items/$ref").asText().substring(1)).path("type").asText();
  }

  @Test
  void eachPathKeepsItsOwnSchemasWhenTheirNamesClash() throws IOException {
    JsonNode merged = MergedOpenApi.merge(service("/a", "string"), service("/b", "number"));

    assertThat(itemType(merged, "/a")).isEqualTo("string");
    assertThat(itemType(merged, "/b")).isEqualTo("number");
  }

  @Test
  void equalSchemasAreShared() throws IOException {
    JsonNode merged = MergedOpenApi.merge(service("/a", "string"), service("/b", "string"));

    assertThat(merged.path("paths")).hasSize(2);
    assertThat(merged.at("/components/schemas")).hasSize(2);
  }
}
