package io.myostream.recordings.table;

/** What a column holds. */
enum Role {
  SIGNAL("signal"),
  TIME("time"),
  INDEX("index"),
  LABEL("labels"),
  REPETITION("repetition numbers"),
  SPLIT("train or test"),
  TARGET("a target"),
  TEXT("text"),
  EMPTY("empty"),
  OTHER("not EMG"),
  EXCLUDED("left out by option");

  private final String description;

  Role(String description) {
    this.description = description;
  }

  String description() {
    return description;
  }
}
