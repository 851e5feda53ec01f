{{- with .Values.ingress }}
{{- if .enabled }}
{{- $routes := dict "/api" "training" "/api/v1/frames" "ingest" "/api/v1/devices" "console" "/api/v1/gestures" "console" "/api/v1/events" "console" "/api/v1/motion" "console" "/api/v1/outputs" "console" "/api/v1/live" "console" "/api/v1/simulators" "console" }}
{{- /* The console's other paths are listed one by one, so that its metrics stay inside. */}}
{{- $pages := dict "/" "Exact" "/console" "Prefix" "/webjars" "Prefix" "/q/health" "Prefix" "/q/openapi" "Exact" }}
{{- /* Some controllers allow a dot only in a path of this type. */}}
{{- range list "/index.html" "/q/openapi.json" "/q/openapi.yaml" "/q/openapi.yml" }}
{{- $_ := set $pages . "ImplementationSpecific" }}
{{- end }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {{ include "myostream.name" $ | quote }}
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
          {{- range $path, $type := $pages }}
          - path: {{ $path }}
            pathType: {{ $type }}
            backend:
              service: {name: {{ include "myostream.name" $ }}-console, port: {name: http}}
          {{- end }}
{{- end }}
{{- end }}
