# A whole system on one machine. After 'mvn package': docker compose up --build
# The console and API are on port 8080, Kafka on 9092, Grafana on 3000 and Prometheus on 9090.
# There are no tokens, so every port is published on loopback only.
name: myostream

x-check: &check
  interval: 5s
  timeout: 5s
  start_period: 3m

x-service: &service
  read_only: true
  tmpfs: ["/tmp:exec"]
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on:
    kafka: {condition: service_healthy}
  volumes: ["./compose/health.sh:/health.sh:ro"]
  healthcheck:
    <<: *check
    test: [CMD, bash, /health.sh, http, "8080"]
  environment: &settings
    KAFKA_BOOTSTRAP_SERVERS: kafka:29092
    MYOSTREAM_TOPICS_PARTITIONS: "4"
    MYOSTREAM_ACCESS_INSECURE: "true"
    # The default is the host name, which changes whenever a container is made anew.
    MYOSTREAM_MQTT_REPLICA: compose

services:
  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data", "./compose/health.sh:/health.sh:ro"]
    healthcheck:
      <<: *check
      test: [CMD, bash, /health.sh, kafka, "29092"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: SERVICES://:29092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: SERVICES://kafka:29092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: SERVICES:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: SERVICES
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      # So that a killed service is noticed in 1.5 s.
      KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS: "1500"
      # A topic that a client creates would have the wrong time stamps and retention.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
  ingest:
    <<: *service
    build: {context: ., args: {SERVICE: ingest}}
  window:
    <<: *service
    build: {context: ., args: {SERVICE: window}}
  inference:
    <<: *service
    build: {context: ., args: {SERVICE: inference}}
  training:
    <<: *service
    build: {context: ., args: {SERVICE: training}}
  console:
    <<: *service
    build: {context: ., args: {SERVICE: console}}
    environment:
      <<: *settings
      MYOSTREAM_OPENAPI_SERVERS: http://training:8080,http://ingest:8080,http://console:8080
  proxy:
    image: nginx:1.27-alpine
    restart: unless-stopped
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./compose/nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    depends_on: [ingest, training, console]
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://127.0.0.1:8080/q/health/live"]
  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./helm/alerts/rules.yaml:/etc/prometheus/rules.yaml:ro
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://127.0.0.1:9090/-/ready"]
  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./compose/grafana-source.yaml:/etc/grafana/provisioning/datasources/myostream.yaml:ro
      - ./compose/grafana-dashboards.yaml:/etc/grafana/provisioning/dashboards/myostream.yaml:ro
      - ./helm/dashboards:/dashboards:ro
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://127.0.0.1:3000/api/health"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /dashboards/pipeline.json
      # Nothing calls home.
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_NEWS_NEWS_FEED_ENABLED: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
      GF_PLUGINS_PUBLIC_KEY_RETRIEVAL_DISABLED: "true"
      GF_SECURITY_DISABLE_GRAVATAR: "true"

volumes:
  kafka:
