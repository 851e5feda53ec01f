{{- range $service, $own := .Values.services }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "myostream.name" $ }}-{{ $service }}
  labels: {{- include "myostream.labels" $ | nindent 4 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{- include "myostream.selector" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $service }}
{{- end }}
