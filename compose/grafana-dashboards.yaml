apiVersion: 1
providers:
  - name: Myostream
    folder: Myostream
    type: file
    options: {path: /dashboards}
