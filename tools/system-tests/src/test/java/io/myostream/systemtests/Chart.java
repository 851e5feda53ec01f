package io.myostream.systemtests;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.networking.v1.HTTPIngressPath;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The objects that Helm's own code renders from the chart. No cluster is involved. */
record Chart(List<HasMetadata> objects) {
  static final Path FOLDER = Program.ROOT.resolve("helm");
  static final Path FULL_VALUES = FOLDER.resolve("ci/full-values.yaml");

  /** Refuses the unknown fields that Kubernetes' classes would keep aside. */
  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .setAnnotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              });

  /** The release emg, with values such as {@code ingress.enabled=true}. */
  static Chart with(String... values) {
    return named("emg", values);
  }

  static Chart named(String release, String... values) {
    TemplateCommand command = new Helm(FOLDER).template().withName(release);
    Stream.of(values)
        .map(value -> value.split("=", 2))
        .forEach(pair -> command.set(pair[0], pair[1]));
    return render(command);
  }

  static Chart full(String release) {
    return render(new Helm(FOLDER).template().withName(release).withValuesFile(FULL_VALUES));
  }

  private static Chart render(TemplateCommand command) {
    List<HasMetadata> objects = new KubernetesSerialization().unmarshal(command.call());
    objects.stream()
        .filter(object -> !(object instanceof GenericKubernetesResource))
        .forEach(
            object -> STRICT.convertValue(Program.JSON.valueToTree(object), object.getClass()));
    return new Chart(objects);
  }

  static Container container(Deployment deployment) {
    return deployment.getSpec().getTemplate().getSpec().getContainers().get(0);
  }

  /** A variable that comes from a secret has the secret's name. */
  static Map<String, String> environment(Container container) {
    return container.getEnv().stream()
        .collect(
            Collectors.toMap(
                one -> one.getName(),
                one ->
                    one.getValue() != null
                        ? one.getValue()
                        : one.getValueFrom().getSecretKeyRef().getName()));
  }

  <T> Stream<T> all(Class<T> kind) {
    return objects.stream().filter(kind::isInstance).map(kind::cast);
  }

  /** The first object of a kind. */
  JsonNode one(String kind) {
    return Program.JSON.valueToTree(
        objects.stream().filter(object -> object.getKind().equals(kind)).findFirst().orElseThrow());
  }

  Map<String, Long> kinds() {
    return objects.stream()
        .collect(Collectors.groupingBy(HasMetadata::getKind, Collectors.counting()));
  }

  /** The service to which the ingress sends a path. */
  Optional<String> routed(String path) {
    return all(Ingress.class)
        .flatMap(ingress -> ingress.getSpec().getRules().get(0).getHttp().getPaths().stream())
        .filter(rule -> matches(rule, path))
        .max(Comparator.comparingInt(rule -> rule.getPath().length()))
        .map(rule -> rule.getBackend().getService().getName());
  }

  private static boolean matches(HTTPIngressPath rule, String path) {
    return path.equals(rule.getPath())
        || (rule.getPathType().equals("Prefix")
            && path.startsWith(rule.getPath().replaceFirst("/?$", "/")));
  }
}
