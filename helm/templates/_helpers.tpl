{{/* Short enough for the longest suffix that Strimzi adds. */}}
{{- define "myostream.name" -}}
{{ .Release.Name | trunc 40 | trimSuffix "-" }}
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
MYOSTREAM_ACCESS_TOKENS_FILE: /etc/myostream/access/tokens.json
{{- with .Values.access.oidc }}
{{- if .issuer }}
MYOSTREAM_ACCESS_OIDC_ISSUER: {{ .issuer | quote }}
MYOSTREAM_ACCESS_OIDC_AUDIENCE: {{ .audience | quote }}
MYOSTREAM_ACCESS_OIDC_ROLES_CLAIM: {{ .rolesClaim | quote }}
{{- end }}
{{- end }}
{{- end }}

{{- define "myostream.scales" -}}
{{- if and .root.Values.autoscaling.enabled (has .service (list "window" "inference")) }}true{{ end }}
{{- end }}
