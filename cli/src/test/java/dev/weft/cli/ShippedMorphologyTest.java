package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The binaries of lttoolbox and HFST, post-generators, and tables of forms. */
class ShippedMorphologyTest {
  private static final String WEIGHTED =
      "0\t1\tа\tб\t0.25\n0\t1\tа\t@0@\t-1.5\n1\t2\t<n>\ts\t1000.125\n0\t2\tc\tc\t0\n2\t0.0625\n";

  @TempDir Path folder;

  private Path shipped(String dictionary, String name) throws IOException {
    Outside.tools(dictionary, "lt-proc");
    return Path.of(Run.shell(folder, "dpkg -L " + dictionary + " | grep /" + name).lines().get(0));
  }

  private static Inputs inputs(Path generator, String letter) {
    return new Inputs(Input.of(generator).transducer(ReadOptions.DEFAULTS), letter);
  }

  private static String rule(List<String> forms) {
    return forms.stream()
        .map(form -> '"' + form + '"')
        .collect(Collectors.joining(" ", "S -> ", "\n"));
  }

  private List<Path> compiled() throws IOException {
    Outside.tools("lt-comp", "hfst-txt2fst");
    Files.writeString(folder.resolve("w.att"), WEIGHTED);
    Run.shell(
            folder,
            "set -e; lt-comp lr w.att w.bin; hfst-txt2fst w.att | hfst-fst2fst -w -o w.hfstol")
        .lines();
    return List.of(folder.resolve("w.bin"), folder.resolve("w.hfstol"));
  }

  @Test
  void weightsAreRead() throws IOException {
    for (Path file : compiled()) {
      assertThat(Run.fed("S -> 'а<n>' | 'c'", "best", "-", "--generator", file, "-n", 9).lines())
          .as(file.toString())
          .containsExactly("0.0625\tc\tc", "998.6875\tа<n>\ts", "1000.4375\tа<n>\tбs");
    }
  }

  @Test
  void aDamagedBinaryGetsAnErrorThatNamesIt() throws IOException {
    Random random = new Random(1);
    List<Path> files = new ArrayList<>(compiled());
    files.add(shipped("apertium-eng-spa", "eng-spa.autopgen.bin"));
    int refused = 0;
    for (int i = 0; i < 6000; i++) {
      byte[] bytes = Files.readAllBytes(files.get(i % files.size()));
      for (int left = random.nextInt(4); left > 0; left--) {
        bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? random.nextInt() : -1);
      }
      int length = random.nextInt(3) == 0 ? random.nextInt(bytes.length) : bytes.length;
      try {
        Transducer<Weight> read =
            Input.of("file", new ByteArrayInputStream(bytes, 0, length))
                .transducer(ReadOptions.DEFAULTS);
        assertThat(read.arcs().size()).isLessThan(bytes.length);
      } catch (InputException fault) {
        assertThat(fault).hasMessageStartingWith("file:");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(2000);
  }

  @ParameterizedTest
  @CsvSource({
    "apertium-eng-spa, spa-eng, -w, [a-z]",
    "apertium-eng-spa, eng-spa, -O, [a-zñó]",
    "apertium-fr-es, es-fr, -O, [a-zé]",
    "apertium-bel-rus, bel-rus, -w, [а-я]"
  })
  void optimizedLookupGivesWhatHfstLookupGives(
      String dictionary, String name, String kind, String letter) throws IOException {
    Outside.tools("hfst-lookup", "lt-print");
    Path binary = shipped(dictionary, name + ".autogen.bin");
    List<String> forms = inputs(binary, letter).forms(".").distinct().limit(500).toList();
    Files.write(folder.resolve("forms"), forms);
    Set<String> theirs = new HashSet<>();
    Run.shell(
            folder,
            "set -e; lt-print -H "
                + binary
                + " | hfst-txt2fst | hfst-fst2fst "
                + kind
                + " -o g.hfstol; hfst-lookup -q g.hfstol < forms")
        .lines()
        .stream()
        .filter(line -> !line.isEmpty() && !line.endsWith("inf"))
        .map(line -> line.split("\t", -1))
        .forEach(row -> theirs.add(row[0] + "\t" + Sentences.format(Sentences.parse(row[1]))));
    String grammar = forms.stream().map(form -> rule(List.of(form))).collect(Collectors.joining());
    Run ours =
        Run.fed(grammar, "best", "-", "--generator", folder.resolve("g.hfstol"), "-n", 99_999);
    assertThat(ours.lines().stream().map(line -> line.substring(line.indexOf('\t') + 1)))
        .hasSameElementsAs(theirs);
  }

  /** Half of the words are those that the generator marks for the rules, or that follow them. */
  private List<List<String>> sentences(Path generator, String marked) throws IOException {
    List<String> common = Arrays.asList(marked.split(" "));
    List<String> others =
        inputs(generator, "[a-zéèó]")
            .forms(".")
            .filter(form -> !form.contains("#"))
            .limit(800)
            .toList();
    Random random = new Random(1);
    return Stream.generate(
            () ->
                Stream.generate(() -> random.nextBoolean() ? common : others)
                    .map(from -> from.get(random.nextInt(from.size())))
                    .limit(7)
                    .toList())
        .limit(560)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "apertium-eng-spa, spa-eng, a<det><ind><sg> hour<n><sg> unit<n><sg> owl<n><sg>",
    "apertium-eng-spa, eng-spa, a<pr> de<pr> el<det><def><m><sg> el<det><def><f><sg> agua<n><f><sg> y<cnjcoo> o<cnjcoo> hijo<n><m><sg>",
    "apertium-fr-es, es-fr, à<pr> de<pr> le<det><def><m><sg> le<det><def><f><sg> le<det><def><mf><pl> que<cnjsub> ne<adv> homme<n><m><sg>"
  })
  void aPostGeneratorGivesWhatLtProcGives(String dictionary, String name, String marked)
      throws IOException {
    Path generator = shipped(dictionary, name + ".autogen.bin");
    Path rules = shipped(dictionary, name + ".autopgen.bin");
    List<List<String>> sentences = sentences(generator, marked);
    Files.writeString(
        folder.resolve("forms"),
        sentences.stream()
            .map(forms -> "^" + String.join("$ ^", forms) + "$\0")
            .collect(Collectors.joining()));
    String[] theirs =
        Run.shell(folder, "lt-proc -z -g " + generator + " < forms | lt-proc -z -p " + rules)
            .out()
            .split("\0");
    String grammar =
        sentences.stream().map(ShippedMorphologyTest::rule).collect(Collectors.joining());
    Run ours =
        Run.fed(
            grammar,
            "best",
            "-",
            "--generator",
            generator,
            "--post-generator",
            rules,
            "-n",
            99_999);
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < sentences.size(); i++) {
      if (!theirs[i].contains("/")) { // A form has two words, of which Weft gives each.
        expected.add(Sentences.format(sentences.get(i)) + "\t" + theirs[i].strip());
      }
    }
    assertThat(expected).hasSizeGreaterThanOrEqualTo(500);
    assertThat(ours.lines().stream().map(line -> line.substring(line.indexOf('\t') + 1)))
        .containsAll(expected);
    Path heard =
        Files.write(
            folder.resolve("heard"),
            expected.stream().map(row -> row.split("\t")[1]).limit(20).toList());
    assertThat(
            Run.fed(
                    grammar,
                    "weight",
                    "-",
                    "--generator",
                    generator,
                    "--post-generator",
                    rules,
                    "--observed-file",
                    heard,
                    "--semiring",
                    "boolean")
                .lines())
        .containsOnly("true");
  }

  @Test
  void aTableOfFormsIsAGeneratorOrATransducer() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("t"), "go\twent\tV;PST\n\ngive up\tgave up\tV;PST\ngo\twent\tV;PST\n");
    String grammar = "S -> 'go;V;PST' 'give up;V;PST' | 'go;V;PSTgo;V;PST'";
    assertThat(
            Run.fed(grammar, "best", "-", "--generator", table, "--unknown=drop", "-n", 9)
                .column(2))
        .containsExactly("went gave up");
    assertThat(Run.fed(grammar, "best", "-", table, "-n", 9).column(2))
        .containsExactly("went gave up");
    Files.writeString(table, "go\twent\tV;PST\ngo\tgoes\tV;PRS\ngo\tgon");
    assertThat(Run.fed(grammar, "best", "-", table).err()).contains("t:3: expected a lemma");
  }
}
