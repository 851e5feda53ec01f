{{/* A service's name must start with a letter, hold no dot, and leave room for Strimzi's suffixes. */}}
{{- define "myostream.name" -}}
{{ regexReplaceAll "^(\\d)" .Release.Name "myostream-${1}" | replace "." "-" | trunc 40 | trimAll "-" }}
{{- end }}

{{- define "myostream.selector" -}}
app.kubernetes.io/name: myostream
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "myostream.labels" -}}
{{ include "myostream.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* How the services reach Kafka, whether it is yours or Strimzi's, as JSON. */}}
{{- define "myostream.kafka" -}}
{{- $name := include "myostream.name" . }}
{{- with .Values.kafka }}
{{- if .strimzi.enabled }}
{{- dict "servers" (printf "%s-kafka-bootstrap:9093" $name) "tls" true "ca" (printf "%s-cluster-ca-cert" $name) "mechanism" "SCRAM-SHA-512" "login" (printf "%s-services" $name) | toJson }}
{{- else }}
{{- dict "servers" .bootstrapServers "tls" .tls.enabled "ca" (ternary .tls.caSecret "" .tls.enabled) "mechanism" .sasl.mechanism "login" (default (printf "%s-sasl" $name) .sasl.existingSecret) | toJson }}
{{- end }}
{{- end }}
{{- end }}

{{/* The settings that all services share, by their environment variable. */}}
{{- define "myostream.settings" -}}
{{- $kafka := include "myostream.kafka" . | fromJson -}}
QUARKUS_HTTP_HOST: 0.0.0.0
QUARKUS_HTTP_PORT: "8080"
QUARKUS_SHUTDOWN_TIMEOUT: 5s
KAFKA_BOOTSTRAP_SERVERS: {{ $kafka.servers | quote }}
KAFKA_SECURITY_PROTOCOL: {{ if $kafka.mechanism }}SASL_{{ end }}{{ ternary "SSL" "PLAINTEXT" $kafka.tls }}
{{- with $kafka.mechanism }}
KAFKA_SASL_MECHANISM: {{ . }}
{{- end }}
{{- if $kafka.ca }}
KAFKA_SSL_TRUSTSTORE_TYPE: PEM
KAFKA_SSL_TRUSTSTORE_LOCATION: /etc/myostream/kafka/ca.crt
{{- end }}
MYOSTREAM_TOPICS_PREFIX: {{ .Values.kafka.topicPrefix | quote }}
MYOSTREAM_TOPICS_PARTITIONS: {{ .Values.kafka.partitions | quote }}
{{- with .Values.kafka.replication }}
MYOSTREAM_TOPICS_REPLICATION: {{ . | quote }}
{{- end }}
{{- with .Values.fleet }}
MYOSTREAM_TOPICS_RETENTION_FRAMES: {{ mul .frameDays 24 }}h
{{- end }}
MYOSTREAM_ACCESS_TOKENS_FILE: /etc/myostream/access/tokens.json
{{- with .Values.access.oidc }}
{{- if .issuer }}
MYOSTREAM_ACCESS_OIDC_ISSUER: {{ .issuer | quote }}
MYOSTREAM_ACCESS_OIDC_AUDIENCE: {{ .audience | quote }}
MYOSTREAM_ACCESS_OIDC_ROLES_CLAIM: {{ .rolesClaim | quote }}
{{- end }}
{{- end }}
{{- end }}

{{/*
The kind of a service's workload. An MQTT broker keeps ingest's frames under its pod's name, and only
a StatefulSet gives a new pod the name of the one that it replaces.
*/}}
{{- define "myostream.kind" -}}
{{- $env := merge dict (default dict .root.Values.services.ingest.env) .root.Values.env }}
{{- if and (eq .service "ingest") $env.MYOSTREAM_MQTT_URL }}StatefulSet{{ else }}Deployment{{ end }}
{{- end }}

{{/*
A workload's replicas, or nothing to leave them to the autoscaler. A count that the autoscaler or
'kubectl scale' has set is repeated: leaving it out would reset it to 1, and Helm 4 refuses to change
it. The workload's annotation holds the value of the last upgrade, so that a new value takes effect.
*/}}
{{- define "myostream.replicas" -}}
{{- $wanted := toString (int (index .root.Values.services .service).replicas) }}
{{- $autoscaled := and .root.Values.autoscaling.enabled (has .service (list "window" "inference")) }}
{{- $name := printf "%s-%s" (include "myostream.name" .root) .service }}
{{- $running := dict }}
{{- if .root.Release.IsUpgrade }}
{{- $running = lookup "apps/v1" (include "myostream.kind" .) .root.Release.Namespace $name }}
{{- end }}
{{- with $running }}
{{- $before := dig "annotations" "myostream.io/replicas" "" .metadata }}
{{- range .metadata.managedFields }}
{{- if eq (default "" .subresource) "scale" }}{{ $before = default $wanted $before }}{{ end }}
{{- end }}
{{- ternary .spec.replicas $wanted (or $autoscaled (eq $before $wanted)) }}
{{- else }}
{{- if not $autoscaled }}{{ $wanted }}{{ end }}
{{- end }}
{{- end }}

{{/* Autoscaling reads the lag by the labels that the service monitor adds, so it brings one. */}}
{{- define "myostream.monitored" -}}
{{- if or .Values.monitoring.serviceMonitor (and .Values.autoscaling.enabled (.Capabilities.APIVersions.Has "monitoring.coreos.com/v1")) }}true{{ end }}
{{- end }}
