{{- if not .Values.access.existingSecret }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "myostream.name" . }}-access
  labels: {{- include "myostream.labels" . | nindent 4 }}
stringData:
  tokens.json: {{ default `{"version": 1, "tokens": {}}` .Values.access.tokens | quote }}
{{- end }}
{{- with .Values.kafka.sasl }}
{{- if and .mechanism (not .existingSecret) (not $.Values.kafka.strimzi.enabled) }}
{{- $module := ternary "plain.PlainLoginModule" "scram.ScramLoginModule" (eq .mechanism "PLAIN") }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "myostream.name" $ }}-sasl
  labels: {{- include "myostream.labels" $ | nindent 4 }}
stringData:
  sasl.jaas.config: {{ printf "org.apache.kafka.common.security.%s required username=%q password=%q;" $module (required "SASL needs kafka.sasl.username" .username) (required "SASL needs kafka.sasl.password" .password) | quote }}
{{- end }}
{{- end }}
