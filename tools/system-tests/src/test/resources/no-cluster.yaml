# The tests' kubeconfig. Helm's Java binding answers a chart's lookups from the current cluster, even
# when it only renders. Nothing can be reached at this address.
apiVersion: v1
kind: Config
clusters: [{name: none, cluster: {server: "none://cluster"}}]
contexts: [{name: none, context: {cluster: none}}]
current-context: none
