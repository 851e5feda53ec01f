package io.myostream.benchmarks.ingest;

import io.myostream.benchmarks.load.Sender;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** Publishes all devices' frames at QoS 1 over one connection. */
final class MqttSender implements Sender {
  private static final int MAX_UNACKNOWLEDGED = 10_000;

  private final MqttAsyncClient client;

  MqttSender(int port) {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMaxInflight(MAX_UNACKNOWLEDGED);
    try {
      client = new MqttAsyncClient("tcp://127.0.0.1:" + port, "benchmark", new MemoryPersistence());
      client.connect(options).waitForCompletion();
    } catch (MqttException e) {
      throw new IllegalStateException("Mosquitto took no connection", e);
    }
  }

  @Override
  public void send(String deviceId, byte[] frame) {
    try {
      client.publish("emg/frames/" + deviceId, frame, 1, false);
    } catch (MqttException e) {
      throw new IllegalStateException("Mosquitto took no frame", e);
    }
  }

  @Override
  public void close() {
    try (client) {
      client.disconnect().waitForCompletion();
    } catch (MqttException e) {
      throw new IllegalStateException("the connection to Mosquitto did not close", e);
    }
  }
}
