{{- if .Values.autoscaling.enabled }}
{{- range $service, $topic := dict "window" "frames" "inference" "windows" }}
{{- $own := index $.Values.services $service }}
{{- $name := printf "%s-%s" (include "myostream.name" $) $service }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: {{ $name }}
  labels: {{- include "myostream.labels" $ | nindent 4 }}
spec:
  scaleTargetRef: {name: {{ $name }}}
  minReplicaCount: {{ $own.replicas }}
  # Replicas beyond the partitions would get no work.
  maxReplicaCount: {{ max $own.replicas (min $own.maxReplicas $.Values.kafka.partitions) }}
  advanced:
    horizontalPodAutoscalerConfig:
      # Lag is near 0 whenever there are enough replicas, and each move rests some robots briefly.
      behavior:
        scaleDown:
          stabilizationWindowSeconds: 3600
          policies: [{type: Pods, value: 1, periodSeconds: 1800}]
  triggers:
    - type: prometheus
      metadata:
        serverAddress: {{ required "autoscaling needs autoscaling.prometheusUrl" $.Values.autoscaling.prometheusUrl | quote }}
        query: {{ printf "sum(myostream_consumer_lag_records{topic=%q,namespace=%q,service=%q})" $topic $.Release.Namespace $name | quote }}
        threshold: {{ $.Values.autoscaling.lagPerReplica | int | quote }}
        # With no metric, report an error rather than scale down as if there were no lag.
        ignoreNullValues: "false"
{{- end }}
{{- end }}
