# Everything turned on.
image: {repository: images.example/emg, tag: "1", pullSecrets: [{name: pull}]}
services:
  training: {replicas: 2, env: {MYOSTREAM_TRAINING_WORKERS: 2}, nodeSelector: {pool: batch}, tolerations: [{key: batch, operator: Exists}]}
env: {MYOSTREAM_MQTT_URL: "mqtts://mqtt.example:8883", MYOSTREAM_INGEST_QUEUE_BYTES: 33554432}
envFromSecret: more-settings
kafka:
  strimzi: {enabled: true}
access:
  tokens: '{"version": 1, "tokens": {}}'
  oidc: {issuer: "https://login.example/emg"}
ingress: {enabled: true, className: nginx, host: emg.example, tlsSecret: emg-tls, annotations: {nginx.ingress.kubernetes.io/proxy-body-size: 33m}}
networkPolicy:
  apiFrom: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: ingress}}}]
  metricsFrom: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
  egress: [{ports: [{port: 8883}, {port: 443}]}]
autoscaling: {enabled: true, prometheusUrl: "http://prometheus.monitoring:9090"}
monitoring: {serviceMonitor: true, rules: true, labels: {release: prometheus}, docsUrl: "https://wiki.example/myostream"}
