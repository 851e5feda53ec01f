package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The four packaged services, as four processes around an outside broker. */
@Tag("thorough")
class ServicesIT extends PipelineContract {
  private final Map<String, Service> services = new HashMap<>();
  private Broker broker;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    broker = Broker.start(folder);
    Map<String, String> settings = new HashMap<>(Service.SLOW_KAFKA);
    settings.put("KAFKA_BOOTSTRAP_SERVERS", broker.address());
    Stream.of("ingest", "window", "inference", "training")
        .forEach(name -> services.put(name, Service.start(name, settings)));
    services.values().forEach(Service::ready);
    prepare(broker);
  }

  @AfterAll
  void stop() throws Exception {
    services.values().parallelStream().forEach(Service::close);
    broker.close();
  }

  @Override
  Http http(String service) {
    return services.get(service).http();
  }

  @Test
  void aRestartOfWindowServiceChangesNoResultAndTheBacklogIsStale() {
    deploy("disturbed", model);
    deploy("undisturbed", model);
    send("undisturbed", 0, 3000);
    send("disturbed", 0, 1375);
    gestures("disturbed", 1360);

    services.get("window").close();
    send("disturbed", 1375, 3000);
    services.put("window", Service.start("window", broker).ready());

    List<Gesture> expected = gestures("undisturbed", 3000);
    List<Gesture> actual = gestures("disturbed", 3000);
    assertThat(actual).extracting(Gesture::getEndSample).isEqualTo(ends(200, 3000));
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i).getConfidence())
          .isCloseTo(expected.get(i).getConfidence(), within(1e-4f));
    }
    assertThat(actual)
        .filteredOn(gesture -> gesture.getEndSample() > 1375)
        .extracting(Gesture::getState, Gesture::getGesture, Gesture::getIntensity)
        .containsOnly(tuple(GestureState.STALE, "rest", 0f));
  }
}
