apiVersion: v2
name: myostream
description: Live surface EMG in, gestures out, through Kafka.
type: application
version: 0.1.0
appVersion: 0.1.0
