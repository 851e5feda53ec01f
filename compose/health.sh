#!/usr/bin/env bash
# health.sh http|kafka PORT: succeeds if the server on this port answers well. It needs only Bash.
set -eu
exec 3<>"/dev/tcp/127.0.0.1/$2"

case $1 in
  http)
    printf 'GET /q/health/ready HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3
    read -r -t 4 _ status _ <&3
    [[ $status == 200 ]]
    ;;
  kafka)
    # An ApiVersions request. Kafka's own tools would start a JVM for each check.
    printf '\x00\x00\x00\x0a\x00\x12\x00\x00\x00\x00\x00\x01\xff\xff' >&3
    LC_ALL=C read -r -t 4 -N 1 _ <&3
    ;;
  *) exit 2 ;;
esac
