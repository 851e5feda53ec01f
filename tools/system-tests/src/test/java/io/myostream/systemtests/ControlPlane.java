package io.myostream.systemtests;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.standalone.EmbeddedBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;

/**
 * Kubernetes' etcd, API server and controllers on loopback. It has no node, so pods are admitted
 * but never run. Its kubectl and helm know of no other cluster.
 */
final class ControlPlane implements AutoCloseable {
  private final Path folder;
  private final Tools tools;
  private final Deque<Program> servers = new ArrayDeque<>();

  ControlPlane(Path folder) {
    this.folder = folder;
    Path installed =
        Installed.conda(
            "kubernetes-server=1.34", "kubernetes-client=1.34", "kubernetes-helm=4", "etcd");
    tools =
        new Tools(
            List.of(installed.resolve("bin")),
            Map.of(
                "KUBECONFIG", folder.resolve("kubeconfig").toString(), "HOME", folder.toString()));
  }

  void start() throws Exception {
    String etcd = "http://127.0.0.1:" + EmbeddedBroker.freePort();
    String peer = "http://127.0.0.1:" + EmbeddedBroker.freePort();
    servers.push(
        tools.start(
            """
            etcd --unsafe-no-fsync --listen-client-urls %1$s --advertise-client-urls %1$s
            --listen-peer-urls %2$s --initial-advertise-peer-urls %2$s --initial-cluster default=%2$s
            --data-dir
            """
                .formatted(etcd, peer),
            folder.resolve("etcd")));
    int port = EmbeddedBroker.freePort();
    String token = UUID.randomUUID().toString();
    Path key = Files.writeString(folder.resolve("accounts.key"), newPrivateKey());
    Path kubeconfig =
        Files.writeString(
            folder.resolve("kubeconfig"),
            """
            apiVersion: v1
            kind: Config
            clusters: [{name: test, cluster: {server: "https://127.0.0.1:%d", certificate-authority: apiserver.crt}}]
            users: [{name: test, user: {token: "%s"}}]
            contexts: [{name: test, context: {cluster: test, user: test}}]
            current-context: test
            """
                .formatted(port, token));
    Program api =
        tools.start(
            """
            kube-apiserver --bind-address 127.0.0.1 --advertise-address 127.0.0.1 --secure-port %d
            --endpoint-reconciler-type none --etcd-servers %s --service-cluster-ip-range 10.0.0.0/24
            --authorization-mode RBAC --service-account-issuer https://127.0.0.1:%1$d
            """
                .formatted(port, etcd),
            "--cert-dir=" + folder,
            "--service-account-key-file=" + key,
            "--service-account-signing-key-file=" + key,
            "--token-auth-file="
                + Files.writeString(
                    folder.resolve("tokens.csv"), token + ",test,test,system:masters"));
    servers.push(api);
    api.awaitThat(
        () ->
            api.err().contains("Serving securely") && tools.succeeds("kubectl get --raw /readyz"));
    servers.push(
        tools.start(
            """
            kube-controller-manager --secure-port=0 --leader-elect=false
            --controllers=deployment,replicaset,statefulset,serviceaccount --kubeconfig
            """,
            kubeconfig));
  }

  private static String newPrivateKey() throws Exception {
    byte[] key = KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate().getEncoded();
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(
            "PRIVATE KEY", Base64.getMimeEncoder(64, "\n".getBytes(UTF_8)).encodeToString(key));
  }

  /**
   * Stands in for an operator: objects of these kinds are stored unchecked, and nothing acts on
   * them.
   */
  void define(String group, String version, String... kinds) throws Exception {
    for (String kind : kinds) {
      Path definition =
          Files.writeString(
              folder.resolve(kind + ".yaml"),
              """
              apiVersion: apiextensions.k8s.io/v1
              kind: CustomResourceDefinition
              metadata: {name: %1$ss.%2$s}
              spec:
                group: %2$s
                scope: Namespaced
                names: {kind: %3$s, plural: %1$ss}
                versions:
                  - name: %4$s
                    served: true
                    storage: true
                    schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}
              """
                  .formatted(kind.toLowerCase(Locale.ROOT), group, kind, version));
      run("kubectl create -f", definition);
    }
    run("kubectl wait --for condition=established --timeout 2m crd --all");
  }

  /** Runs kubectl or helm. */
  String run(String line, Object... more) {
    return tools.run(line, more);
  }

  JsonNode get(String what) {
    return Program.parse(run("kubectl get -o json " + what));
  }

  @Override
  public void close() {
    servers.forEach(Program::kill);
  }
}
