# Adds an MQTT broker on port 1883: docker compose -f compose.yaml -f compose/mqtt.yaml up --build
services:
  mosquitto:
    image: eclipse-mosquitto:2.0
    restart: unless-stopped
    ports: ["127.0.0.1:1883:1883"]
    volumes:
      - ./compose/mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - mosquitto:/mosquitto/data
    healthcheck:
      test: [CMD, mosquitto_pub, -h, 127.0.0.1, -t, health, -n, -q, "1"]
      interval: 10s
      timeout: 5s
  ingest:
    environment:
      MYOSTREAM_MQTT_URL: mqtt://mosquitto:1883
  inference:
    environment:
      MYOSTREAM_MQTT_URL: mqtt://mosquitto:1883

volumes:
  mosquitto:
