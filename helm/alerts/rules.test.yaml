# promtool test rules rules.test.yaml: each alert fires, and stays quiet.
rule_files: [rules.yaml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - {series: 'myostream_ingest_frames_total', values: 0x20}
      - {series: 'myostream_window_frames_total', values: 0x20}
      - {series: 'myostream_training_jobs_running', values: 0x20}
      - {series: 'myostream_console_sockets', values: 0x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamServiceMissing
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A service has no running replica.
              runbook_url: docs/monitoring.md#servicemissing
  - interval: 1m
    input_series:
      - {series: 'myostream_inference_changes_total', values: 0x20}
      - {series: 'myostream_ingest_frames_total', values: 0x20}
      - {series: 'myostream_window_frames_total', values: 0x20}
      - {series: 'myostream_training_jobs_running', values: 0x20}
      - {series: 'myostream_console_sockets', values: 0x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamServiceMissing
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_frame_to_gesture_seconds_bucket{le="0.05"}', values: 0+90x20}
      - {series: 'myostream_frame_to_gesture_seconds_bucket{le="0.5"}', values: 0+100x20}
      - {series: 'myostream_frame_to_gesture_seconds_bucket{le="+Inf"}', values: 0+100x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamSlowGestures
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Over 1 % of gestures take more than 100 ms.
              runbook_url: docs/monitoring.md#slowgestures
  - interval: 1m
    input_series:
      - {series: 'myostream_frame_to_gesture_seconds_bucket{le="0.05"}', values: 0+100x20}
      - {series: 'myostream_frame_to_gesture_seconds_bucket{le="0.5"}', values: 0+100x20}
      - {series: 'myostream_frame_to_gesture_seconds_bucket{le="+Inf"}', values: 0+100x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamSlowGestures
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_inference_gestures_total{state="STALE"}', values: 0+10x20}
      - {series: 'myostream_inference_gestures_total{state="OK"}', values: 0+90x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamStaleGestures
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Over 5 % of decisions come too late to act on.
              runbook_url: docs/monitoring.md#stalegestures
  - interval: 1m
    input_series:
      - {series: 'myostream_inference_gestures_total{state="STALE"}', values: 0+1x20}
      - {series: 'myostream_inference_gestures_total{state="OK"}', values: 0+99x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamStaleGestures
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_consumer_lag_records', values: 9000x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamConsumerLag
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: The pipeline is falling behind.
              runbook_url: docs/monitoring.md#consumerlag
  - interval: 1m
    input_series:
      - {series: 'myostream_consumer_lag_records', values: 100x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamConsumerLag
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_ingest_refused_total{reason="unavailable"}', values: 0+5x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamIngestPushingBack
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Kafka is not taking frames in time.
              runbook_url: docs/monitoring.md#ingestpushingback
  - interval: 1m
    input_series:
      - {series: 'myostream_ingest_refused_total{reason="unavailable"}', values: 5x20}
      - {series: 'myostream_ingest_refused_total{reason="bad-value"}', values: 0+5x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamIngestPushingBack
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_dead_letters_total', values: 0+60x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamDeadLetters
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Records keep being refused.
              runbook_url: docs/monitoring.md#deadletters
  - interval: 1m
    input_series:
      - {series: 'myostream_dead_letters_total', values: 0+1x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamDeadLetters
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_inference_devices{state="BAD_SIGNAL"}', values: 1x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamBadSignal
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A device has had a faulty channel for ten minutes.
              runbook_url: docs/monitoring.md#badsignal
  - interval: 1m
    input_series:
      - {series: 'myostream_inference_devices{state="BAD_SIGNAL"}', values: 1x5 0x15}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamBadSignal
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_inference_drifting_devices', values: 2x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamModelDrift
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A model's confidence has been low for ten minutes.
              runbook_url: docs/monitoring.md#modeldrift
  - interval: 1m
    input_series:
      - {series: 'myostream_inference_drifting_devices', values: 0x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamModelDrift
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_training_jobs_total{state="FAILED"}', values: 0+1x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamJobsFailing
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Several training jobs have failed in half an hour.
              runbook_url: docs/monitoring.md#jobsfailing
  - interval: 1m
    input_series:
      - {series: 'myostream_training_jobs_total{state="FAILED"}', values: 0x10 1x10}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamJobsFailing
        exp_alerts: []
