package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Setting;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.core.transform.SpeechRules;
import dev.weft.core.transform.Treebank;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Recovery;
import dev.weft.fst.Transducer;
import dev.weft.fst.channel.Channels;
import dev.weft.fst.channel.Training;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.Export;
import dev.weft.io.GrammarText;
import dev.weft.io.Input;
import dev.weft.io.Json;
import dev.weft.io.ModelFiles;
import dev.weft.io.PennTrees;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import dev.weft.io.Summary;
import dev.weft.io.Text;
import dev.weft.io.corpus.Corpus;
import dev.weft.io.corpus.MeantAndHeard;
import dev.weft.io.corpus.Observations;
import dev.weft.io.corpus.Trainer;
import dev.weft.io.numbers.Numbers;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The library, with its defaults, gives what each command prints. */
class LibraryTest {
  private static final Path DATA = Path.of("src-test-data");
  private static final Path ENGLISH = Path.of(Run.ENGLISH);
  private static final Path ERRORS = Path.of(Run.ERRORS);
  private static final Path HEARD = DATA.resolve("heard.txt");
  private static final Path CALLS = DATA.resolve("speech/calls.gram");
  private static final String LINE = "the cat cat sleeps";

  @TempDir Path folder;

  private final Composition<Weight> noisy = ModelFiles.of(ENGLISH, ERRORS).load();

  private static String text(Text text) throws IOException {
    StringWriter out = new StringWriter();
    text.writeTo(out);
    return out.toString();
  }

  private static String printed(Object... args) {
    Run run = Run.weft(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private static List<String> answers(DoubleStream numbers) {
    return numbers.mapToObj(Numbers::answer).toList();
  }

  @Test
  void manyLinesInOrder() throws IOException {
    assertThat(Observations.lines(HEARD).answers(noisy, Composition::total))
        .map(answer -> Numbers.probability(answer.value().orElseThrow()))
        .isEqualTo(Run.weft("weight", ENGLISH, ERRORS, "--observed-file", HEARD).lines());
    assertThat(
            Observations.lines(HEARD)
                .answers(
                    noisy,
                    heard ->
                        heard.best().map(best -> Sentences.formatEdits(best.edits())).orElse("")))
        .map(answer -> answer.value().orElseThrow())
        .isEqualTo(
            Run.weft("best", ENGLISH, ERRORS, "--observed-file", HEARD, "--align").column(4));
    ExpectedCounts counts =
        Observations.lines(HEARD).counts(noisy, Corpus.Purpose.COUNTING, note -> {});
    assertThat(Numbers.probability(counts.ofRule(2)))
        .isEqualTo(Run.weft("counts", ENGLISH, ERRORS, "--observed-file", HEARD).column(3).get(2));
  }

  @Test
  void wordByWord() {
    assertThat(answers(Arrays.stream(noisy.surprisals(Sentences.parse(LINE)))))
        .isEqualTo(Run.weft("surprisal", ENGLISH, ERRORS, "--observed", LINE).column(1));
    assertThat(noisy.next(List.of("the"), 3).words().keySet())
        .containsExactlyElementsOf(
            Run.weft("next", ENGLISH, ERRORS, "--observed", "the", "-n", 3).column(0));
    assertThat(
            answers(
                Recovery.of(noisy.observing(Sentences.parse(LINE))).fates().stream()
                    .mapToDouble(Recovery.Fate::meant)))
        .isEqualTo(Run.weft("confidence", ENGLISH, ERRORS, "--observed", LINE).column(1));
    assertThat(Sentences.format(noisy.samples(new SplittableRandom(7)).next().output()))
        .isEqualTo(Run.weft("sample", ENGLISH, ERRORS, "--seed", 7).column(2).get(0));
  }

  @Test
  void aSpeakerHasTheSlipsOfItsModel() throws IOException {
    Path trees = DATA.resolve("talk.mrg");
    Grammar<Weight> grammar =
        Treebank.annotated(PennTrees.read(Input.of(trees), ReadOptions.DEFAULTS));
    Path file = Files.writeString(folder.resolve("g"), printed("induce", trees));
    Path channel = Files.writeString(folder.resolve("c"), printed("errors", file, "--speech"));
    Composition<Weight> model = Composition.of(grammar, Transducer.of(Speaker.CONVERSATION));
    assertThat(text(out -> Json.write(model.transducers().get(0), out)))
        .isEqualTo(Files.readString(channel));
    Analysis<Weight> best =
        model.observing(Sentences.parse("we saw we fed it")).best().orElseThrow();
    assertThat(
            Run.weft("best", file, channel, "--observed", "we saw we fed it", "--tree")
                .lines()
                .get(0))
        .startsWith(Numbers.answer(best.cost()) + "\t")
        .endsWith("\t" + best.tree());
    String open = text(out -> Json.write(Transducer.of(Speaker.CONVERSATION), out));
    assertThat(
            Input.of("open", open)
                .transducer(ReadOptions.DEFAULTS)
                .speaker()
                .orElseThrow()
                .hasSlipsOfModel())
        .isTrue();
  }

  @Test
  void channelsAndOtherFormats() throws IOException {
    Composition<Weight> plain = ModelFiles.of(ENGLISH).load();
    assertThat(text(Export.to(Export.Target.FST).of(Channels.of(Speaker.TYPICAL, plain))))
        .isEqualTo(printed("errors", ENGLISH));
    assertThat(text(Export.to(Export.Target.CFG, Export.Choice.NORMALIZE).of(noisy)))
        .isEqualTo(printed("compose", ENGLISH, ERRORS, "--normalize"));
    Export.to(Export.Target.FSG).of(GrammarText.read(CALLS)).save(folder.resolve("fsg"));
    assertThat(folder.resolve("fsg")).hasContent(printed("convert", CALLS, "--to", "fsg"));
    assertThat(Summary.of(ERRORS).entrySet())
        .map(entry -> entry.getKey() + "\t" + entry.getValue())
        .isEqualTo(Run.weft("info", ERRORS).lines());
  }

  @Test
  void latticesSlotsAndTrees() throws IOException {
    Path lattices = DATA.resolve("speech/calls.slf");
    Analysis<Weight> best =
        Observations.lattices(lattices)
            .answers(ModelFiles.of(CALLS).load(), heard -> heard.best().orElseThrow())
            .get(0)
            .value()
            .orElseThrow();
    assertThat(printed("best", CALLS, "--lattices", lattices, "--slots", "--tree"))
        .endsWith(Sentences.formatSlots(best.slots()) + "\t" + best.tree() + "\n")
        .doesNotContain("@_");
    assertThat(SpeechRules.slots(best.tree())).isNotEmpty().isEqualTo(best.slots());
  }

  @Test
  void aTreeHasItsFeatures() {
    Tree tree =
        Composition.of(
                GrammarText.parse(
                    "S[A=?a, B=?a, +FIN, OPEN=?x, T='a, b]']/NP[N=3] -> V[AGR=?a]\nV[AGR=[NUM=sg, L=[x, y]]] -> 'is'"))
            .best()
            .orElseThrow()
            .tree();
    assertThat(tree.category()).isEqualTo("S");
    assertThat(tree.features())
        .contains(
            Map.entry("A.NUM", "sg"),
            Map.entry("B.NUM", "sg"),
            Map.entry("FIN", "True"),
            Map.entry("T", "a, b]"),
            Map.entry("/", "NP"),
            Map.entry("/.N", "3"))
        .doesNotContainKeys("OPEN", "A", "B");
    assertThat(tree.children().get(0).features())
        .containsEntry("AGR.NUM", "sg")
        .containsValues("x", "y");
    assertThat(noisy.best().orElseThrow().tree().features()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--observed-file", "--pairs"})
  void trainingGoesOnFromTheCommandsCheckpoint(String option) throws IOException {
    boolean pairs = option.equals("--pairs");
    Path data =
        pairs
            ? Files.writeString(folder.resolve("pairs"), "the cat sleeps\t" + LINE + "\n")
            : HEARD;
    Path checkpoint = folder.resolve("round.json");
    printed("train", ENGLISH, ERRORS, option, data, "--rounds", 1, "--checkpoint", checkpoint);
    Path copy = Files.copy(checkpoint, folder.resolve("copy.json"));
    List<Integer> rounds = new ArrayList<>();
    Trainer.Result result =
        Trainer.of(Training.Update.CHANNEL)
            .withRounds(2)
            .withCheckpoint(checkpoint)
            .withListener(round -> rounds.add(round.number()))
            .train(noisy, pairs ? MeantAndHeard.of(data) : Observations.lines(data));
    assertThat(rounds).containsExactly(2);
    assertThat(text(Export.to(Export.Target.FST).of(result.model().transducers().get(0))))
        .isEqualTo(
            printed("train", ENGLISH, ERRORS, option, data, "--rounds", 2, "--checkpoint", copy));
  }

  @Test
  void aDescriptionTravelsWithItsFiles() throws Exception {
    Path generator =
        Files.copy(DATA.resolve("morphology/generator.att"), folder.resolve("generator.att"));
    ModelFiles files =
        ModelFiles.of(
                DATA.resolve("morphology/agreement.pcfg"), DATA.resolve("morphology/a-an.att"))
            .withGenerator(generator)
            .spelled();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(files);
    }
    Files.delete(generator);
    Composition<Weight> arrived =
        ((ModelFiles)
                new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
            .load();
    assertThat(arrived.best(3)).hasToString(files.load().best(3).toString());
    assertThat(arrived.meantAfter()).isEqualTo(files.load().meantAfter()).isEqualTo(1);
  }

  @Test
  void adviceIsAValueThatEachFrontEndWords() throws IOException {
    Path doubtful = Files.writeString(folder.resolve("t"), "0 1 a 1.5\n1\n");
    assertThatThrownBy(() -> ModelFiles.of(ENGLISH, doubtful).load())
        .isInstanceOfSatisfying(
            InputException.class,
            refused -> {
              assertThat(refused.message().advice()).contains(Setting.COLUMNS.to("ACCEPTOR"));
              assertThat(refused).hasMessageContaining("Columns.ACCEPTOR");
            });
    assertThat(Run.weft("weight", ENGLISH, doubtful).err()).contains("--acceptor");
  }

  @ParameterizedTest
  @EnumSource(
      value = Setting.class,
      mode = EnumSource.Mode.EXCLUDE,
      names = {"HEAP", "COLUMNS", "MOST_WORDS"})
  void eachPieceOfAdviceNamesAnOption(Setting setting) {
    String help =
        Stream.of("best", "compose", "convert")
            .map(command -> Run.weft(command, "--help").out())
            .collect(Collectors.joining());
    assertThat(
            Pattern.compile("--[a-z-]+")
                .matcher(Wording.of(setting.to("x")))
                .results()
                .map(MatchResult::group))
        .isNotEmpty()
        .allMatch(help::contains);
  }
}
