package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.OpenFstText;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Agreement with the real lttoolbox, foma, HFST and NLTK. */
class LinguisticToolsTest {
  @TempDir Path folder;

  /** Returns the inputs of random paths through a generator that are a lemma and its tags. */
  private static Set<String> forms(Transducer<Weight> generator, int count) {
    Map<Integer, List<Arc<Weight>>> leaving =
        generator.arcs().stream().collect(Collectors.groupingBy(Arc::source));
    List<Integer> starts = List.copyOf(generator.initialWeights().keySet());
    Random random = new Random(1);
    Supplier<String> walk =
        () ->
            Stream.iterate(
                    pick(leaving.get(pick(starts, random)), random),
                    Objects::nonNull,
                    arc ->
                        generator.finalWeights().containsKey(arc.target())
                            ? null
                            : pick(leaving.get(arc.target()), random))
                .flatMap(arc -> arc.input().stream())
                .collect(Collectors.joining());
    return Stream.generate(walk)
        .filter(form -> form.matches("[a-z][a-z -]*(<[a-z0-9]+>)+(#[a-z ]+)?"))
        .distinct()
        .limit(count)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static <T> T pick(List<T> items, Random random) {
    return items.get(random.nextInt(items.size()));
  }

  private static Map<String, Set<String>> outputsByInput(Run best) {
    return best.lines().stream()
        .map(line -> line.split("\t", -1))
        .collect(
            Collectors.groupingBy(
                row -> String.join(" ", Sentences.parse(row[1])),
                Collectors.mapping(row -> row[2], Collectors.toSet())));
  }

  @Test
  void theEnglishGeneratorGivesWhatLtProcGives() throws IOException {
    Outside.tools("lt-print", "lt-proc", "apertium-eng-spa");
    String binary = "$(dpkg -L apertium-eng-spa | grep /spa-eng.autogen.bin)";
    Run.shell(folder, "lt-print " + binary + " > english.att").lines();
    Set<String> forms = forms(OpenFstText.read(folder.resolve("english.att")), 6000);
    Files.write(folder.resolve("forms"), forms.stream().map(form -> "^" + form + "$").toList());
    Iterator<String> generated =
        Run.shell(folder, "lt-proc -g " + binary + " < forms").lines().iterator();
    String grammar =
        forms.stream().map(form -> "S -> '" + form + "'\n").collect(Collectors.joining());
    Map<String, Set<String>> ours =
        outputsByInput(
            Run.fed(
                grammar, "best", "-", "--generator", folder.resolve("english.att"), "-n", 100_000));
    assertThat(ours).hasSize(6000);
    forms.forEach(
        form ->
            assertThat(ours.get(form))
                .as(form)
                .isEqualTo(
                    Arrays.stream(generated.next().split("/"))
                        .map(text -> text.replaceAll("\\\\(.)", "$1").strip().replaceAll(" +", " "))
                        .collect(Collectors.toSet())));
  }

  @Test
  void spellingAgreesWithFlookupOnFomasAndHfstsReplaceRules() throws IOException {
    Outside.tools("foma", "flookup", "hfst-regexp2fst");
    String rule =
        "[a -> a n || [.#. | \" \"] _ \" \" [a|e|i|o|u]] .o. [e \" \" -> %' || [.#. | \" \"] l _ [a|e|i|o|u]] .o. [n (->) m || _ \" \" [p|b]]";
    Files.writeString(folder.resolve("rule"), rule + " ;\n");
    Run.shell(
            folder,
            "set -e; foma -q -e \"regex $(cat rule)\" -e 'write att foma.att' -e 'save stack foma.bin' -s; hfst-regexp2fst -S rule | hfst-fst2txt > hfst.att")
        .lines();
    String grammar = "S -> W | W W | W W W\nW -> 'a' | 'le' | 'owl' | 'in' | 'pizza' | 'école'";
    Files.write(folder.resolve("lines"), Run.fed(grammar, "best", "-", "-n", 1000).column(1));
    Map<String, Set<String>> expected =
        outputsByInput(Run.shell(folder, "flookup -i foma.bin < lines | grep . | sed 's/^/0\\t/'"));
    assertThat(expected).hasSize(6 + 36 + 216).containsEntry("a owl", Set.of("an owl"));
    for (String exported : List.of("foma.att", "hfst.att")) {
      assertThat(
              outputsByInput(
                  Run.fed(grammar, "best", "-", folder.resolve(exported), "--spell", "-n", 10_000)))
          .isEqualTo(expected);
    }
  }

  @Test
  void nltkLoadsANormalizedResultAndFindsTheSameBest() throws IOException {
    Outside.tools("nltk");
    Path errors = folder.resolve("errors");
    Run.weft(
            "errors",
            Run.ENGLISH,
            "--repeat",
            "1e-30",
            "--filler",
            "uh=0.2",
            "--substitute",
            "0.1",
            "-o",
            errors)
        .lines();
    Run.weft("compose", Run.ENGLISH, errors, "--normalize", "-o", folder.resolve("g.pcfg")).lines();
    String python =
        "import nltk; g = nltk.PCFG.fromstring(open('g.pcfg').read()); print(next(nltk.ViterbiParser(g).parse('uh the cap cap sleeps uh'.split())).prob())";
    double ours =
        Run.weft(
                "weight",
                Run.ENGLISH,
                errors,
                "--semiring",
                "viterbi",
                "--observed",
                "uh the cap cap sleeps uh")
            .number();
    assertThat(Run.shell(folder, "/usr/bin/python3 -c \"" + python + "\"").number())
        .isCloseTo(ours, withinPercentage(1e-7));
  }
}
