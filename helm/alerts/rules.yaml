groups:
  - name: myostream
    rules:
      - alert: MyostreamServiceMissing
        expr: >-
          absent(myostream_ingest_frames_total)
          or absent(myostream_window_frames_total)
          or absent(myostream_inference_changes_total)
          or absent(myostream_training_jobs_running)
          or absent(myostream_console_sockets)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A service has no running replica.
          runbook_url: docs/monitoring.md#servicemissing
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
