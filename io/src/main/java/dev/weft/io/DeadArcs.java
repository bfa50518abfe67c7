package dev.weft.io;

import dev.weft.core.Advice;
import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Refuses a transducer whose back-off or other special arcs would be taken for plain ones, and
 * never followed.
 */
final class DeadArcs {
  private static final String BACK_OFF = "#0";
  private static final Pattern DISAMBIGUATION = Pattern.compile("#\\d+");
  private static final Pattern SPECIAL = Pattern.compile("(?i)<(phi|rho|sigma)>");

  private DeadArcs() {}

  /** A label is an ordinary symbol if the grammar or an earlier transducer has it. */
  static void refuse(
      Grammar<Weight> grammar,
      List<Transducer<Weight>> cascade,
      List<String> files,
      Set<String> epsilons) {
    for (int t = 0; t < cascade.size(); t++) {
      Transducer<Weight> transducer = cascade.get(t);
      boolean isKaldi = transducer.symbols().contains(BACK_OFF) || epsilons.contains(BACK_OFF);
      for (String label : transducer.symbols()) {
        boolean suspect =
            label.startsWith("#")
                ? isKaldi && DISAMBIGUATION.matcher(label).matches()
                : label.startsWith("<") && SPECIAL.matcher(label).matches();
        if (suspect
            && !transducer.specialLabels().containsValue(label)
            && grammar.terminals().stream().noneMatch(word -> word.contains(label))
            && cascade.subList(0, t).stream()
                .noneMatch(
                    earlier ->
                        earlier.symbols().contains(label)
                            && !earlier.specialLabels().containsValue(label))
            && transducer.arcs().stream().anyMatch(arc -> arc.input().contains(label))) {
          throw new InputException(
              files.get(t),
              0,
              Message.of(
                      "nothing writes the label '"
                          + label
                          + "', so its arcs would never be taken; ")
                  .and(advice(label)));
        }
      }
    }
  }

  private static Message advice(String label) {
    Advice asNothing = Setting.EPSILON.to(label);
    if (label.equals(BACK_OFF)) {
      return Message.of("it is how Kaldi backs off: say ", Setting.PHI.to(label))
          .and(" for the model's exact probabilities, or ", asNothing)
          .and(" for any path");
    }
    if (label.startsWith("#")) {
      return Message.of("it is one of Kaldi's disambiguation symbols: say ", asNothing);
    }
    Setting special =
        Setting.valueOf(label.substring(1, label.length() - 1).toUpperCase(Locale.ROOT));
    return Message.of("say ", special.to(label)).and(", or if it means no symbol ", asNothing);
  }
}
