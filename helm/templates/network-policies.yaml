{{- with .Values.networkPolicy }}
{{- if .enabled }}
{{- $ownPods := dict "podSelector" (dict "matchLabels" (include "myostream.selector" $ | fromYaml)) }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "myostream.name" $ | quote }}
  labels: {{- include "myostream.labels" $ | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "myostream.selector" $ | nindent 6 }}
  policyTypes: [Ingress{{ if .egress }}, Egress{{ end }}]
  ingress:
    - ports: [{port: http}]
      from: {{ prepend .metricsFrom $ownPods | toJson }}
  {{- with .egress }}
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - to: [{{ toJson $ownPods }}]
    {{- if $.Values.kafka.strimzi.enabled }}
    - to: [{podSelector: {matchLabels: {strimzi.io/cluster: {{ include "myostream.name" $ | quote }}}}}]
    {{- end }}
    {{- toYaml . | nindent 4 }}
  {{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "myostream.name" $ }}-api
  labels: {{- include "myostream.labels" $ | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "myostream.selector" $ | nindent 6 }}
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [ingest, training, console]}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: http}]
      {{- with .apiFrom }}
      from: {{ toJson . }}
      {{- end }}
{{- if not .metricsFrom }}
---
# Only these two, since the others serve their API on the port of their metrics.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "myostream.name" $ }}-metrics
  labels: {{- include "myostream.labels" $ | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "myostream.selector" $ | nindent 6 }}
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [window, inference]}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: http}]
      from: [{namespaceSelector: {}}]
{{- end }}
{{- end }}
{{- end }}
