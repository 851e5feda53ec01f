package io.myostream.training.job;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.inject.Singleton;

/** The JSON inside job and trial records. */
@Singleton
public final class StoredJson {
  private final ObjectMapper json;

  public StoredJson(ObjectMapper json) {
    this.json = json;
  }

  String write(Object value) {
    return json.valueToTree(value).toString();
  }

  <T> T read(String text, Class<T> type) {
    try {
      return json.readValue(text, type);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "this release cannot read a part of the job: " + e.getOriginalMessage(), e);
    }
  }
}
