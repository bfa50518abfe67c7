package dev.weft.bench;

import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.OpenFstText;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes large random inputs, the same on each run. */
final class Machines {
  private static final int LETTERS = 50;

  private Machines() {}

  /**
   * Writes one automaton of a million arcs twice, as the grammar {@code linear.cfg} and as {@code
   * linear.txt}; a transducer of 100,000 states, {@code sparse.txt}; and their {@code symbols}.
   * Both have layers, so that the product stays near their size and has a total.
   */
  static void writeLinear(Path folder) throws IOException {
    Random random = new Random(1);
    int layers = 5000;
    try (Writer grammar = Files.newBufferedWriter(folder.resolve("linear.cfg"));
        Writer automaton = Files.newBufferedWriter(folder.resolve("linear.txt"));
        Writer sparse = Files.newBufferedWriter(folder.resolve("sparse.txt"));
        Writer symbols = Files.newBufferedWriter(folder.resolve("symbols"))) {
      for (int state = 0; state < 10 * layers; state++) {
        for (int i = 0; i < 20; i++) {
          int target = (state / 10 + 1) * 10 + random.nextInt(10);
          String word = "w" + random.nextInt(LETTERS);
          String cost = cost(random);
          grammar.write("N" + state + " -> '" + word + "' N" + target + " [" + cost + "]\n");
          automaton.write(state + " " + target + " " + word + " " + word + " " + cost + "\n");
        }
      }
      for (int state = 0; state < 20 * layers; state++) {
        for (int i = 0; i < 4; i++) {
          int target = (state / 20 + 1) * 20 + random.nextInt(20);
          sparse.write(
              state
                  + " "
                  + target
                  + " w"
                  + random.nextInt(LETTERS)
                  + " w"
                  + random.nextInt(LETTERS)
                  + " "
                  + cost(random)
                  + "\n");
        }
      }
      for (int i = 0; i < 20; i++) {
        grammar.write(i < 10 ? "N" + (10 * layers + i) + " ->\n" : "");
        automaton.write(i < 10 ? (10 * layers + i) + "\n" : "");
        sparse.write((20 * layers + i) + "\n");
      }
      for (int i = 0; i <= LETTERS; i++) {
        symbols.write((i == 0 ? "<eps>" : "w" + (i - 1)) + " " + i + "\n");
      }
    }
  }

  /**
   * Writes a transducer with five arcs to a state, 10,000 words and nearly all weights distinct.
   */
  static void writeRandom(Path file, int arcs) throws IOException {
    Random random = new Random(2);
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int a = 0; a < arcs; a++) {
        out.write(
            a / 5
                + "\t"
                + random.nextInt(arcs / 5)
                + "\tw"
                + random.nextInt(10_000)
                + "\tw"
                + random.nextInt(10_000)
                + "\t"
                + random.nextFloat()
                + "\n");
      }
      out.write("1\n");
    }
  }

  private static String cost(Random random) {
    return Double.toString(random.nextInt(3000) / 1000.0);
  }

  /**
   * Writes the inputs of random paths through a generator: {@code forms}, and {@code forms.cfg}.
   */
  static void writeForms(Path generator, String pattern, int count, Path folder)
      throws IOException {
    Transducer<Weight> machine = OpenFstText.read(generator);
    Map<Integer, List<Arc<Weight>>> leaving =
        machine.arcs().stream().collect(Collectors.groupingBy(Arc::source));
    List<Integer> starts = List.copyOf(machine.initialWeights().keySet());
    Random random = new Random(3);
    Pattern wanted = Pattern.compile(pattern);
    Set<String> forms = new LinkedHashSet<>();
    while (forms.size() < count) {
      StringBuilder form = new StringBuilder();
      for (int state = starts.get(random.nextInt(starts.size()));
          !machine.finalWeights().containsKey(state); ) {
        List<Arc<Weight>> arcs = leaving.getOrDefault(state, List.of());
        Arc<Weight> arc = arcs.get(random.nextInt(arcs.size()));
        arc.input().forEach(form::append);
        state = arc.target();
      }
      if (wanted.matcher(form).matches()) {
        forms.add(form.toString());
      }
    }
    Files.write(folder.resolve("forms"), forms);
    Files.write(
        folder.resolve("forms.cfg"), forms.stream().map(form -> "S -> '" + form + "'").toList());
  }
}
