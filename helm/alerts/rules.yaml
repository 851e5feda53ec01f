groups:
  - name: myostream
    rules:
      # Lets a dashboard tell that no alert fires from that none is loaded.
      - record: myostream:alert_rules:loaded
        expr: vector(1)
      - alert: MyostreamServiceMissing
        expr: >-
          label_replace(absent(myostream_ingest_frames_total), "component", "ingest", "", "")
          or label_replace(absent(myostream_window_frames_total), "component", "window", "", "")
          or label_replace(absent(myostream_inference_changes_total), "component", "inference", "", "")
          or label_replace(absent(myostream_training_jobs_running), "component", "training", "", "")
          or label_replace(absent(myostream_console_sockets), "component", "console", "", "")
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.component }}-service has no running replica."
          runbook_url: docs/monitoring.md#servicemissing
      - alert: MyostreamLoopStalled
        expr: >-
          max by (loop) (myostream_loop_stalled) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The loop {{ $labels.loop }} makes no progress."
          runbook_url: docs/monitoring.md#loopstalled
      - alert: MyostreamLoopFailing
        expr: >-
          sum by (loop) (increase(myostream_loop_errors_total[10m])) > 2.5
          or sum by (loop) (increase(myostream_loop_restarts_total[10m])) > 2.5
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The loop {{ $labels.loop }} keeps failing."
          runbook_url: docs/monitoring.md#loopfailing
      - alert: MyostreamUnreadableRecords
        expr: >-
          max by (topic) (myostream_table_unreadable_records) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A service cannot read some records of {{ $labels.topic }}."
          runbook_url: docs/monitoring.md#unreadablerecords
      - alert: MyostreamTopicMismatch
        expr: >-
          max(myostream_topic_mismatches) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A topic is not set up as the services need it.
          runbook_url: docs/monitoring.md#topicmismatch
      - alert: MyostreamMqttDown
        expr: >-
          min by (link) (myostream_mqtt_connected) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The MQTT link for {{ $labels.link }} is down."
          runbook_url: docs/monitoring.md#mqttdown
      - alert: MyostreamDiskFilling
        expr: >-
          max by (broker) (myostream_kafka_disk_used_ratio) > 0.8
          or max by (broker) (
            myostream_kafka_disk_used_ratio > 0.5
            and predict_linear(myostream_kafka_disk_used_ratio[1h], 12 * 3600) > 1)
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The disk of broker {{ $labels.broker }} is over 80 % full, or will be full in 12 hours."
          runbook_url: docs/monitoring.md#diskfilling
      - alert: MyostreamDiskAlmostFull
        expr: >-
          max by (broker) (myostream_kafka_disk_used_ratio) > 0.92
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The disk of broker {{ $labels.broker }} is almost full."
          runbook_url: docs/monitoring.md#diskalmostfull
      - alert: MyostreamSlowGestures
        expr: >-
          histogram_quantile(0.99, sum by (le) (rate(myostream_frame_to_gesture_seconds_bucket[2m]))) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 1 % of gestures take more than 100 ms.
          runbook_url: docs/monitoring.md#slowgestures
      - alert: MyostreamStaleGestures
        expr: >-
          sum(rate(myostream_inference_gestures_total{state="STALE"}[2m])) / sum(rate(myostream_inference_gestures_total[2m])) > 0.05
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Over 5 % of decisions come too late to act on.
          runbook_url: docs/monitoring.md#stalegestures
      - alert: MyostreamConsumerLag
        expr: >-
          sum(myostream_consumer_lag_records) > 5000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The pipeline is falling behind.
          runbook_url: docs/monitoring.md#consumerlag
      - alert: MyostreamIngestPushingBack
        expr: >-
          sum(rate(myostream_ingest_refused_total{reason="unavailable"}[2m])) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Kafka is not taking frames in time.
          runbook_url: docs/monitoring.md#ingestpushingback
      - alert: MyostreamDeadLetters
        expr: >-
          sum(rate(myostream_dead_letters_total[2m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Records keep being refused.
          runbook_url: docs/monitoring.md#deadletters
      - alert: MyostreamBadSignal
        expr: >-
          sum(myostream_inference_devices{state="BAD_SIGNAL"}) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A device has had a faulty channel for ten minutes.
          runbook_url: docs/monitoring.md#badsignal
      - alert: MyostreamModelDrift
        expr: >-
          sum(myostream_inference_drifting_devices) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A model's confidence has been low for ten minutes.
          runbook_url: docs/monitoring.md#modeldrift
      - alert: MyostreamJobsFailing
        expr: >-
          sum(increase(myostream_training_jobs_total{state="FAILED"}[30m])) > 2
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Several training jobs have failed in half an hour.
          runbook_url: docs/monitoring.md#jobsfailing
