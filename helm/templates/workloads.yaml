{{- $name := include "myostream.name" . }}
{{- $kafka := include "myostream.kafka" . | fromJson }}
{{- range $service, $own := .Values.services }}
{{- $workload := dict "root" $ "service" $service }}
{{- $kind := include "myostream.kind" $workload }}
---
apiVersion: apps/v1
kind: {{ $kind }}
metadata:
  name: {{ $name }}-{{ $service }}
  labels: {{- include "myostream.labels" $ | nindent 4 }}
  annotations: {myostream.io/replicas: {{ $own.replicas | quote }}}
spec:
  {{- with include "myostream.replicas" $workload }}
  replicas: {{ . }}
  {{- end }}
  {{- if eq $kind "StatefulSet" }}
  serviceName: {{ $name }}-{{ $service }}
  podManagementPolicy: Parallel
  {{- else }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  {{- end }}
  selector:
    matchLabels: {{- include "myostream.selector" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $service }}
  template:
    metadata:
      labels: {{- include "myostream.labels" $ | nindent 8 }}
        app.kubernetes.io/component: {{ $service }}
      annotations:
        checksum/sasl: {{ toJson $.Values.kafka.sasl | sha256sum }}
    spec:
      automountServiceAccountToken: false
      # A service named kafka would otherwise add variables that read as Kafka settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      {{- with $.Values.image.pullSecrets }}
      imagePullSecrets: {{ toJson . }}
      {{- end }}
      {{- with $own.nodeSelector }}
      nodeSelector: {{ toJson . }}
      {{- end }}
      {{- with $own.tolerations }}
      tolerations: {{ toJson . }}
      {{- end }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "myostream.selector" $ | nindent 14 }}
              app.kubernetes.io/component: {{ $service }}
      containers:
        - name: {{ $service }}
          image: {{ printf "%s/%s-service:%s" $.Values.image.repository $service (default $.Chart.AppVersion $.Values.image.tag) | quote }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          ports:
            - {name: http, containerPort: 8080}
          env:
            {{- $settings := include "myostream.settings" $ | fromYaml }}
            {{- if eq $service "console" }}
            {{- $_ := set $settings "MYOSTREAM_OPENAPI_SERVERS" (printf "http://%[1]s-training:8080,http://%[1]s-ingest:8080,http://%[1]s-console:8080" $name) }}
            {{- end }}
            {{- range $key, $value := mergeOverwrite $settings $.Values.env (default dict $own.env) }}
            - name: {{ $key }}
              value: {{ ternary $value (toJson $value) (kindIs "string" $value) | quote }}
            {{- end }}
            {{- if $kafka.mechanism }}
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: {{ $kafka.login | quote }}, key: sasl.jaas.config}
            {{- end }}
          {{- with $.Values.envFromSecret }}
          envFrom:
            - secretRef: {name: {{ . | quote }}}
          {{- end }}
          resources: {{ toJson $own.resources }}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          # A service waits for Kafka before it listens.
          startupProbe:
            httpGet: {path: /q/health/started, port: http}
            periodSeconds: 2
            failureThreshold: 90
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          # Lets the ingress stop sending before the service stops listening.
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: access, mountPath: /etc/myostream/access, readOnly: true}
            {{- if $kafka.ca }}
            - {name: kafka-ca, mountPath: /etc/myostream/kafka, readOnly: true}
            {{- end }}
      volumes:
        # The native libraries are unpacked here.
        - name: tmp
          emptyDir: {sizeLimit: 2Gi}
        - name: access
          secret: {secretName: {{ default (printf "%s-access" $name) $.Values.access.existingSecret | quote }}}
        {{- with $kafka.ca }}
        - name: kafka-ca
          secret: {secretName: {{ . | quote }}, items: [{key: ca.crt, path: ca.crt}]}
        {{- end }}
{{- end }}
