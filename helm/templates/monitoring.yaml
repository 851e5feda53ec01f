{{- with .Values.monitoring }}
{{- $labels := merge (include "myostream.labels" $ | fromYaml) .labels }}
{{- if include "myostream.monitored" $ }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "myostream.name" $ | quote }}
  labels: {{ toJson $labels }}
spec:
  selector:
    matchLabels: {{- include "myostream.selector" $ | nindent 6 }}
  endpoints:
    - {port: http, path: /q/metrics, interval: 15s}
{{- end }}
{{- if .rules }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "myostream.name" $ | quote }}
  labels: {{ toJson $labels }}
spec: {{- $.Files.Get "alerts/rules.yaml" | replace "runbook_url: docs" (printf "runbook_url: %s" (trimSuffix "/" .docsUrl)) | nindent 2 }}
{{- end }}
{{- if .dashboards }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "myostream.name" $ }}-dashboards
  labels: {{- include "myostream.labels" $ | nindent 4 }}
    grafana_dashboard: "1"
data:
  {{- range $path, $bytes := $.Files.Glob "dashboards/*.json" }}
  myostream-{{ base $path }}: {{ toString $bytes | quote }}
  {{- end }}
{{- end }}
{{- end }}
