package io.myostream.systemtests;

import org.junit.jupiter.api.BeforeAll;

/** The pipeline of the standalone system. */
class PipelineIT extends PipelineContract {
  @BeforeAll
  void start() {
    prepare(SharedSystem.TOPICS);
  }

  @Override
  Http http(String service) {
    return SharedSystem.HTTP;
  }
}
