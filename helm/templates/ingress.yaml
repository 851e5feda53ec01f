{{- with .Values.ingress }}
{{- if .enabled }}
{{- $routes := dict "/" "console" "/api" "training" "/api/v1/frames" "ingest" "/api/v1/devices" "console" "/api/v1/gestures" "console" "/api/v1/live" "console" "/api/v1/simulators" "console" }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {{ include "myostream.name" $ }}
  labels: {{- include "myostream.labels" $ | nindent 4 }}
  annotations: {{ toJson .annotations }}
spec:
  {{- with .className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - {hosts: [{{ .host | quote }}], secretName: {{ .tlsSecret | quote }}}
  {{- end }}
  rules:
    - host: {{ required "an ingress needs ingress.host" .host | quote }}
      http:
        paths:
          {{- range $path, $service := $routes }}
          - path: {{ $path }}
            pathType: Prefix
            backend:
              service: {name: {{ include "myostream.name" $ }}-{{ $service }}, port: {name: http}}
          {{- end }}
{{- end }}
{{- end }}
