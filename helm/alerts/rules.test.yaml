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
          - exp_labels: {severity: critical, component: inference}
            exp_annotations:
              summary: inference-service has no running replica.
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
      - {series: 'myostream_loop_stalled{loop="jobs",pod="a"}', values: 1x20}
      - {series: 'myostream_loop_stalled{loop="jobs",pod="b"}', values: 0x20}
      - {series: 'myostream_loop_stalled{loop="labels"}', values: 0x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamLoopStalled
        exp_alerts:
          - exp_labels: {severity: critical, loop: jobs}
            exp_annotations:
              summary: The loop jobs makes no progress.
              runbook_url: docs/monitoring.md#loopstalled
  - interval: 1m
    input_series:
      - {series: 'myostream_loop_stalled{loop="jobs"}', values: 0x14 1 0x5}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamLoopStalled
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_loop_errors_total{loop="jobs"}', values: 0+1x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamLoopFailing
        exp_alerts:
          - exp_labels: {severity: warning, loop: jobs}
            exp_annotations:
              summary: The loop jobs keeps failing.
              runbook_url: docs/monitoring.md#loopfailing
  - interval: 1m
    input_series:
      - {series: 'myostream_loop_errors_total{loop="jobs"}', values: 0x20}
      - {series: 'myostream_loop_restarts_total{loop="jobs"}', values: 0+1x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamLoopFailing
        exp_alerts:
          - exp_labels: {severity: warning, loop: jobs}
            exp_annotations:
              summary: The loop jobs keeps failing.
              runbook_url: docs/monitoring.md#loopfailing
  - interval: 1m
    input_series:
      - {series: 'myostream_loop_errors_total{loop="jobs"}', values: 0x10 2x10}
      - {series: 'myostream_loop_restarts_total{loop="jobs"}', values: 0x10 2x10}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamLoopFailing
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_table_unreadable_records{topic="deployments"}', values: 1x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamUnreadableRecords
        exp_alerts:
          - exp_labels: {severity: critical, topic: deployments}
            exp_annotations:
              summary: A service cannot read some records of deployments.
              runbook_url: docs/monitoring.md#unreadablerecords
  - interval: 1m
    input_series:
      - {series: 'myostream_table_unreadable_records{topic="deployments"}', values: 0x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamUnreadableRecords
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_topic_mismatches', values: 1x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamTopicMismatch
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A topic is not set up as the services need it.
              runbook_url: docs/monitoring.md#topicmismatch
  - interval: 1m
    input_series:
      - {series: 'myostream_topic_mismatches', values: 0x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamTopicMismatch
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_mqtt_connected{link="frames",pod="a"}', values: 0x20}
      - {series: 'myostream_mqtt_connected{link="frames",pod="b"}', values: 1x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamMqttDown
        exp_alerts:
          - exp_labels: {severity: critical, link: frames}
            exp_annotations:
              summary: The MQTT link for frames is down.
              runbook_url: docs/monitoring.md#mqttdown
  - interval: 1m
    input_series:
      - {series: 'myostream_mqtt_connected{link="frames"}', values: 1x14 0 1x5}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamMqttDown
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_kafka_disk_used_ratio{broker="1"}', values: 0.85x20}
      - {series: 'myostream_kafka_disk_used_ratio{broker="2"}', values: 0.3x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamDiskFilling
        exp_alerts:
          - exp_labels: {severity: warning, broker: "1"}
            exp_annotations:
              summary: The disk of broker 1 is over 80 % full, or will be full in 12 hours.
              runbook_url: docs/monitoring.md#diskfilling
  - interval: 1m
    input_series:
      - {series: 'myostream_kafka_disk_used_ratio{broker="1"}', values: 0.6+0.001x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamDiskFilling
        exp_alerts:
          - exp_labels: {severity: warning, broker: "1"}
            exp_annotations:
              summary: The disk of broker 1 is over 80 % full, or will be full in 12 hours.
              runbook_url: docs/monitoring.md#diskfilling
  - interval: 1m
    input_series:
      - {series: 'myostream_kafka_disk_used_ratio{broker="1"}', values: 0.7+0.0001x20}
      - {series: 'myostream_kafka_disk_used_ratio{broker="2"}', values: 0.1+0.002x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamDiskFilling
        exp_alerts: []
  - interval: 1m
    input_series:
      - {series: 'myostream_kafka_disk_used_ratio{broker="1"}', values: 0.95x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamDiskAlmostFull
        exp_alerts:
          - exp_labels: {severity: critical, broker: "1"}
            exp_annotations:
              summary: The disk of broker 1 is almost full.
              runbook_url: docs/monitoring.md#diskalmostfull
  - interval: 1m
    input_series:
      - {series: 'myostream_kafka_disk_used_ratio{broker="1"}', values: 0.85x20}
    alert_rule_test:
      - eval_time: 15m
        alertname: MyostreamDiskAlmostFull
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
