package io.myostream.cli.archive;

import io.myostream.cli.client.Api;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Output;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sets when a subject's model is retrained, and shows what came of it. */
@Command(
    name = "policy",
    description =
        "Have a subject's model retrained from new labels. With no subject, list the policies.")
public final class PolicyCommand implements Runnable {
  @Parameters(arity = "0..1", paramLabel = "SUBJECT", description = "Whose model.")
  @Nullable String subject;

  @Option(
      names = "--new-labels",
      paramLabel = "N",
      description = "Retrain once this many labels are new (default: 12, unless --every is given).")
  @Nullable Integer newLabels;

  @Option(
      names = "--every",
      paramLabel = "TIME",
      description = "Retrain this often, such as 24h, if there are new labels.")
  @Nullable String every;

  @Option(
      names = "--min-gain",
      paramLabel = "FRACTION",
      description = "How much better a candidate must score (default: 0.01).")
  @Nullable Double minGain;

  @Option(
      names = "--min-score",
      paramLabel = "FRACTION",
      description = "The least that a candidate must score (default: 0.7).")
  @Nullable Double minScore;

  @Option(
      names = "--shadow",
      description = "Run a better candidate in shadow, rather than deploy it.")
  boolean shadow;

  @Option(names = "--remove", description = "Stop retraining.")
  boolean remove;

  @Option(names = "--history", description = "List the verdicts on candidates, with their scores.")
  boolean history;

  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    Api api = server.api();
    if (history) {
      output.list(
          api.get("promotions" + (subject == null ? "" : "?subject=" + Api.escape(subject))),
          "No candidate has been judged.",
          "WHEN,SUBJECT,VERDICT,CURRENT,CANDIDATE,REASON",
          one ->
              List.of(
                  one.path("decidedAt"),
                  one.path("subject"),
                  one.path("verdict"),
                  one.path("currentModelId"),
                  one.path("candidateModelId"),
                  one.path("reason")));
      return;
    }
    if (subject == null) {
      if (remove
          || shadow
          || Stream.of(newLabels, every, minGain, minScore).anyMatch(Objects::nonNull)) {
        throw new IllegalArgumentException("name a subject; 'myostream subjects' lists them");
      }
    } else if (remove) {
      api.delete("policies/" + Api.escape(subject));
    } else {
      api.send(
          "PUT",
          "policies/" + Api.escape(subject),
          Output.object()
              .put("newLabels", newLabels)
              .put(
                  "everySeconds",
                  every == null
                      ? null
                      : Long.valueOf((long) Math.ceil(Seconds.parse(every, "--every"))))
              .put("minGain", minGain)
              .put("minScore", minScore)
              .put("shadow", shadow));
    }
    output.list(
        api.get("policies"),
        "No subject has a policy. Set one with 'myostream policy SUBJECT'.",
        "SUBJECT,NEW LABELS,EVERY,A BETTER MODEL,WAITING FOR",
        one ->
            List.of(
                one.path("subject"),
                one.path("newLabels"),
                one.path("everySeconds").asLong() == 0 ? "" : one.path("everySeconds") + " s",
                one.path("shadow").asBoolean() ? "runs in shadow" : "takes over",
                one.path("waitingFor")));
  }
}
