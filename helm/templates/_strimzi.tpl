{{/*
A broker's pod is named CLUSTER-POOL-NUMBER, in at most 63 characters. The pool of a short name must
never be renamed, since its disks carry the name.
*/}}
{{- define "myostream.pool" -}}
{{- $name := include "myostream.name" . }}
{{- if le (len $name) 27 }}{{ $name }}-nodes{{ else }}nodes-{{ sha256sum $name | trunc 8 }}{{ end }}
{{- end }}

{{/* The spec of the pool that is running, as JSON. It is empty before the first install. */}}
{{- define "myostream.runningPool" -}}
{{- $pool := dict }}
{{- if .Capabilities.APIVersions.Has "kafka.strimzi.io/v1" }}
{{- $pool = lookup "kafka.strimzi.io/v1" "KafkaNodePool" .Release.Namespace (include "myostream.pool" .) }}
{{- end }}
{{- default dict $pool.spec | toJson }}
{{- end }}

{{/*
The GiB that one broker needs for the fleet, as docs/deploying.md works them out. An upgrade with
--reuse-values may come with no fleet, and then needs 0.
*/}}
{{- define "myostream.neededGi" -}}
{{- $bytes := 0 }}
{{- with .Values.fleet }}
{{- $frameBytesPerDay := mul 86400 (add (mul 4 .channels .rateHz) (mul 25 170)) }}
{{- $bytes = mul .devices (add (mul $frameBytesPerDay (add1 .frameDays)) 3000000000) }}
{{- end }}
{{- $brokers := .Values.kafka.strimzi.replicas }}
{{- divf (mul $bytes (min 3 $brokers)) $brokers 0.7 1073741824 | ceil | int }}
{{- end }}

{{/* The size of a broker's disk. Disks that exist change only when the value says so. */}}
{{- define "myostream.storage" -}}
{{- $running := include "myostream.runningPool" . | fromJson }}
{{- coalesce .Values.kafka.strimzi.storage (dig "storage" "size" "" $running) (printf "%sGi" (include "myostream.neededGi" .)) }}
{{- end }}

{{/* That size in GiB. */}}
{{- define "myostream.storageGi" -}}
{{- $size := include "myostream.storage" . }}
{{- $units := dict "M" 1e6 "G" 1e9 "T" 1e12 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 }}
{{- divf (mulf (regexFind "^[0-9.]+" $size) (get $units (regexFind "[A-Za-z]*$" $size) | default 1)) 1073741824 | floor | int }}
{{- end }}

{{/* Whether brokers must be on different nodes. Running ones might find no node if that changed. */}}
{{- define "myostream.separateNodes" -}}
{{- $running := include "myostream.runningPool" . | fromJson }}
{{- $required := dig "template" "pod" "affinity" "podAntiAffinity" "requiredDuringSchedulingIgnoredDuringExecution" "" $running }}
{{- default (ternary "required" "preferred" (or (empty $running) (not (empty $required)))) .Values.kafka.strimzi.separateNodes }}
{{- end }}
