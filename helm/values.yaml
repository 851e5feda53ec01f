image:
  # Each service's image is REPOSITORY/NAME-service. Build and push them yourself; see docs/deploying.md.
  repository: myostream
  # By default, the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Each also takes env, nodeSelector and tolerations. maxReplicas matters only with autoscaling.
# There are no CPU limits, since throttling would show as latency.
services:
  ingest:
    replicas: 2
    maxReplicas: 2
    resources: {requests: {cpu: 250m, memory: 512Mi}, limits: {memory: 512Mi}}
  window:
    replicas: 2
    maxReplicas: 12
    resources: {requests: {cpu: 500m, memory: 1Gi}, limits: {memory: 1Gi}}
  inference:
    replicas: 2
    maxReplicas: 12
    resources: {requests: {cpu: 500m, memory: 1Gi}, limits: {memory: 1Gi}}
  training:
    replicas: 1
    maxReplicas: 1
    resources: {requests: {cpu: "1", memory: 3Gi}, limits: {memory: 3Gi}}
  # A simulated device lives in one replica, so keep to one if you use them.
  console:
    replicas: 1
    maxReplicas: 1
    resources: {requests: {cpu: 100m, memory: 512Mi}, limits: {memory: 512Mi}}

# Further settings of docs/settings.md for all services. Give MYOSTREAM_MQTT_URL here and not in the
# secret: ingest then keeps its MQTT sessions through a rollout.
env: {}
# A secret of yours with more of them, such as MYOSTREAM_MQTT_PASSWORD.
envFromSecret: ""

# The devices that stream around the clock. They size the disks of a new Strimzi cluster.
fleet:
  devices: 10
  channels: 8
  rateHz: 1000
  # How long a new frames topic keeps signal, and so how late a label may come.
  frameDays: 7

kafka:
  # An existing cluster. With strimzi.enabled, this, tls and sasl are not used.
  bootstrapServers: kafka:9092
  topicPrefix: emg
  partitions: 12
  # 0 leaves it to the broker.
  replication: 0
  tls:
    enabled: false
    # A secret whose ca.crt signed the brokers' certificates, unless Java trusts them already.
    caSecret: ""
  sasl:
    # PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512; empty for none.
    mechanism: ""
    username: ""
    password: ""
    # In place of those two, a secret with the key sasl.jaas.config.
    existingSecret: ""
  # Creates a cluster with TLS and SCRAM. It needs the Strimzi operator.
  strimzi:
    enabled: false
    replicas: 3
    # Each broker's disk. Empty is what the fleet needs, 374Gi by default; disks that exist stay as they are.
    storage: ""
    # required or preferred. Empty is required, unless the brokers already run without that.
    separateNodes: ""
    resources: {requests: {cpu: "1", memory: 4Gi}, limits: {memory: 4Gi}}

# With none of these, nobody is let in.
access:
  # The file that 'myostream tokens' keeps: --set-file access.tokens=myostream-tokens.json
  tokens: ""
  # In its place, a secret with that file under the key tokens.json.
  existingSecret: ""
  oidc: {issuer: "", audience: myostream, rolesClaim: roles}

# The API and the console under one address. Allow bodies of 33 MiB and WebSockets in its annotations.
ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  annotations: {}

networkPolicy:
  enabled: true
  # Who may reach ingest, training and the console, such as the ingress controller. Empty is anyone.
  apiFrom: []
  # Who may scrape all five, and so reach their API too. Empty lets any pod scrape window and inference,
  # and leaves the other three to apiFrom.
  metricsFrom: []
  # Egress rules for Kafka, MQTT, the registry and OIDC. With any, all else but DNS is blocked.
  egress: []

# Scales window-service and inference-service on their lag. It needs KEDA and the Prometheus operator,
# and adds the service monitor.
autoscaling:
  enabled: false
  prometheusUrl: ""
  lagPerReplica: 500

monitoring:
  # These two need the Prometheus operator.
  serviceMonitor: false
  rules: false
  # A config map for Grafana's dashboard sidecar.
  dashboards: true
  # Labels by which your Prometheus selects monitors and rules.
  labels: {}
  # Where your people can read the docs folder. The alerts link there.
  docsUrl: docs
