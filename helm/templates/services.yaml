{{- range $service, $own := .Values.services }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ include "myostream.name" $ }}-{{ $service }}
  labels: {{- include "myostream.labels" $ | nindent 4 }}
spec:
  selector: {{- include "myostream.selector" $ | nindent 4 }}
    app.kubernetes.io/component: {{ $service }}
  ports:
    - {name: http, port: 8080, targetPort: http}
{{- end }}
