package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** An ARPA model gives each sentence the probability that the back-off formula does. */
class ArpaProperties {
  static final String SAMPLE =
      "A model\n\\data\\\nngram 1=4\nngram 2=2\n\n\\1-grams:\n-1\t</s>\n-99\t<s>\t-0.5\n-2 <unk>\n-0.5 a -0.25\n\n\\2-grams:\n-0.2\t<s> a\n-0.1 a </s>\n\\end\\\n";

  private record Entry(double logarithm, double backOff) {}

  private static double logarithm(Map<List<String>, Entry> model, List<String> ngram) {
    if (model.containsKey(ngram)) {
      return model.get(ngram).logarithm;
    }
    Entry context = model.getOrDefault(ngram.subList(0, ngram.size() - 1), new Entry(0, 0));
    return context.backOff + logarithm(model, ngram.subList(1, ngram.size()));
  }

  @Property(seed = "1", tries = 200)
  void backOffIsExactWhateverIsMissing(@ForAll long seed, @ForAll boolean observed) {
    Random random = new Random(seed);
    List<String> words = List.of("a", "b", "<unk>", "</s>", "<s>");
    int order = random.nextInt(1, 5);
    Map<List<String>, Entry> model = new LinkedHashMap<>();
    StringBuilder counts = new StringBuilder("\\data\\\n");
    StringBuilder sections = new StringBuilder();
    for (int n = 1; n <= order; n++) {
      int before = model.size();
      sections.append("\\").append(n).append("-grams:\n");
      for (int i = 0; i < (n == 1 ? words.size() : 6 * n); i++) {
        List<String> ngram =
            n == 1
                ? List.of(words.get(i))
                : random.ints(n, 0, words.size()).mapToObj(words::get).toList();
        Entry entry =
            new Entry(
                -random.nextDouble(3),
                n == order || random.nextBoolean() ? 0 : random.nextDouble(-1, 0.5));
        if (model.putIfAbsent(ngram, entry) == null) {
          sections.append(
              entry.logarithm
                  + "\t"
                  + String.join(" ", ngram)
                  + (entry.backOff == 0 ? "" : "\t" + entry.backOff)
                  + "\n");
        }
      }
      counts.append("ngram " + n + "=" + (model.size() - before) + "\n");
    }
    Transducer<Weight> acceptor = Texts.transducer(counts + "\n" + sections + "\\end\\\n");
    for (int i = 0; i < 5; i++) {
      List<String> sentence =
          random
              .ints(random.nextInt(7), 0, 4)
              .mapToObj(List.of("a", "b", "<unk>", "z")::get)
              .toList();
      List<String> padded =
          Stream.of(List.of("<s>"), sentence, List.of("</s>"))
              .flatMap(List::stream)
              .map(w -> w.equals("z") ? "<unk>" : w)
              .toList();
      double expected =
          IntStream.range(1, padded.size())
              .mapToDouble(
                  end -> logarithm(model, padded.subList(Math.max(0, end + 1 - order), end + 1)))
              .sum();
      Grammar<Weight> only =
          Grammar.builder(Semirings.REAL, "S")
              .rule(new Rule<>("S", sentence.stream().map(Symbol::terminal).toList(), Weight.ONE))
              .build();
      Composition<Weight> all = Composition.of(only, acceptor);
      assertThat((observed ? all.observing(sentence) : all).total().cost())
          .isCloseTo(-Math.log(10) * expected, within(1e-9));
    }
  }

  @Property(tries = 1)
  void aModelSurvivesJsonAndADamagedOneIsRefused() {
    String json = Texts.content(Input.of("file", SAMPLE), ReadOptions.DEFAULTS);
    assertThat(json).contains("\"version\":3", "\"phi\":\"<phi>\"");
    assertThat(Texts.content(Input.of("file", json), ReadOptions.DEFAULTS)).isEqualTo(json);
    Map.of(
            SAMPLE.replace("2=2", "2=3"),
            "file:15: the header promises 3 2-grams, but there are 2",
            SAMPLE.replace("\\end\\\n", ""),
            "file:14: the file ends before",
            SAMPLE.replace("a </s>", "b </s>"),
            "file:14: 'b' is not among the 1-grams",
            SAMPLE.replace("-0.1 a </s>", "-0.1 <s> a"),
            "file:14: this n-gram is listed twice",
            SAMPLE.replace("-0.25", "x"),
            "file:10: bad weight 'x'",
            "iARPA\n" + SAMPLE,
            "file:1: this is IRSTLM's iARPA")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> Texts.transducer(text)).hasMessageStartingWith(message));
  }
}
