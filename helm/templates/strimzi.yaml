{{- $name := include "myostream.name" . }}
{{- with .Values.kafka.strimzi }}
{{- if .enabled }}
{{- $copies := min 3 .replicas }}
apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: {{ $name | quote }}
  labels: {{- include "myostream.labels" $ | nindent 4 }}
  # Kafka is the only store, so uninstalling must not take it along.
  annotations: {helm.sh/resource-policy: keep}
spec:
  kafka:
    listeners:
      - {name: tls, port: 9093, type: internal, tls: true, authentication: {type: scram-sha-512}}
    authorization: {type: simple}
    config:
      auto.create.topics.enable: false
      default.replication.factor: {{ $copies }}
      offsets.topic.replication.factor: {{ $copies }}
      min.insync.replicas: {{ max 1 (sub $copies 1) }}
      # So that a killed service is noticed in 1.5 s.
      group.min.session.timeout.ms: 1500
  entityOperator:
    userOperator: {}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: {{ include "myostream.pool" $ }}
  labels: {{- include "myostream.labels" $ | nindent 4 }}
    strimzi.io/cluster: {{ $name | quote }}
  annotations: {helm.sh/resource-policy: keep}
spec:
  replicas: {{ .replicas }}
  roles: [broker, controller]
  resources: {{ toJson .resources }}
  storage: {type: persistent-claim, size: {{ include "myostream.storage" $ | quote }}, deleteClaim: false}
  {{- $brokers := dict "topologyKey" "kubernetes.io/hostname" "labelSelector" (dict "matchLabels" (dict "strimzi.io/name" (printf "%s-kafka" $name))) }}
  template:
    pod:
      affinity:
        podAntiAffinity:
          {{- if eq (include "myostream.separateNodes" $) "required" }}
          requiredDuringSchedulingIgnoredDuringExecution: [{{ toJson $brokers }}]
          {{- else }}
          preferredDuringSchedulingIgnoredDuringExecution: [{weight: 100, podAffinityTerm: {{ toJson $brokers }}}]
          {{- end }}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: {{ $name }}-services
  labels: {{- include "myostream.labels" $ | nindent 4 }}
    strimzi.io/cluster: {{ $name | quote }}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      {{- range list "topic" "group" }}
      - resource: {type: {{ . }}, name: {{ printf "%s." $.Values.kafka.topicPrefix | quote }}, patternType: prefix}
        operations: [All]
      {{- end }}
      # To read how full the disks are.
      - resource: {type: cluster}
        operations: [Describe]
{{- end }}
{{- end }}
