package io.myostream.training.label;

import io.myostream.classifier.Decision;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.TrackingPath;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Refusal;
import io.myostream.signal.Numbers;
import io.myostream.signal.quality.RepetitionCheck;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a label says about its samples. The Label record can never gain a field, so all of this is
 * in its gesture: {@code fist}, {@code (brief) snap}, {@code (background)} or {@code (track)
 * wrist=1,hand=0}.
 *
 * @param gesture without its prefix
 * @param path the target that the wearer followed, from the label's first sample to its last
 */
public record Meaning(RecordingKind kind, String gesture, @Nullable TrackingPath path) {
  private static final String BRIEF = "(brief) ";
  private static final String TRACK = "(track) ";

  /** A gesture of this kind. Background has no other name than its own. */
  public static Meaning of(RecordingKind kind, String gesture) {
    return new Meaning(kind, kind == RecordingKind.BACKGROUND ? Span.BACKGROUND : gesture, null);
  }

  /** Following a target. Refuses an axis whose name would not read back. */
  public static Meaning of(TrackingPath path) {
    for (String axis : path.end().keySet()) {
      if (!axis.matches("[\\p{L}\\p{N}_-]{1,32}")) {
        throw new Refusal(
            Refusal.Reason.BAD_FIELD,
            "an axis needs a name of 1 to 32 letters, digits and hyphens, got '" + axis + "'");
      }
    }
    return new Meaning(
        RecordingKind.HELD,
        path.end().entrySet().stream()
            .map(end -> end.getKey() + "=" + Numbers.plain(end.getValue()))
            .collect(Collectors.joining(",")),
        path);
  }

  /** Reads a label's gesture, or refuses it. */
  public static Meaning parse(String text) {
    if (text.startsWith(TRACK)) {
      Map<String, Double> end = new LinkedHashMap<>();
      for (String axis : text.substring(TRACK.length()).split(",", -1)) {
        int equals = axis.indexOf('=');
        end.put(
            axis.substring(0, Math.max(0, equals)),
            Numbers.parse(axis.substring(equals + 1), "the end of a path"));
      }
      return of(new TrackingPath(end));
    }
    if (text.startsWith(BRIEF)) {
      return of(
          RecordingKind.BRIEF,
          Identifiers.require(text.substring(BRIEF.length()), "a brief gesture"));
    }
    return of(text.equals(Span.BACKGROUND) ? RecordingKind.BACKGROUND : RecordingKind.HELD, text);
  }

  /** The gesture of a label that means this. */
  public String text() {
    return (path != null ? TRACK : kind == RecordingKind.BRIEF ? BRIEF : "") + gesture;
  }

  /** What the samples are checked for. */
  RepetitionCheck.Asked asked() {
    if (path != null) {
      return RepetitionCheck.Asked.TRACKING;
    }
    if (Decision.isRest(gesture)) {
      return RepetitionCheck.Asked.REST;
    }
    return switch (kind) {
      case HELD -> RepetitionCheck.Asked.HOLD;
      case BRIEF -> RepetitionCheck.Asked.BRIEF_GESTURE;
      case BACKGROUND -> RepetitionCheck.Asked.ACTIVITY;
    };
  }
}
