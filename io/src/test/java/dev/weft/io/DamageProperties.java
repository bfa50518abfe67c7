package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** A damaged file gives a result or an error that names it, and nothing else. */
class DamageProperties {
  private static final String GRAMMAR =
      "%start S\nS -> NP 'é' [0.5] | \"o'clock\" [1/3] \\\n | [1e-400] # note\nNP -> PRP$ [0,25]\n";
  private static final String PRINTED =
      "Grammar with 2 productions (start state = S)\n    S -> '' A|B # [1e-05]\n    # -> '1\\\\/2\\xa0' [1.0]\n";
  private static final String FEATURES =
      "% start S[-I]\nS/?x -> N[A=(1)[P=3, Q='a b'], B->(1), L=[?x, {a}]] \\\n N/?x [0.5]\nN[A=[P=?p]] -> 'n{?p}' |\n";
  private static final String ATT =
      "0\t1\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\t0.500000\t\n1\t2\t \t@0@\n2\t3\t@U.F.x@\t@U.F.x@\n3\t0.25\n--\n0\t1\ta\t@_UNKNOWN_SYMBOL_@\n1\n";
  private static final String OPENFST = "2 0 1 0 0.5\n2 start 3 4\nstart 0 2 2 Infinity\n0 1e-3\n";

  private static ByteBuffer string(ByteBuffer out, String text) {
    return out.putInt(text.length()).put(text.getBytes(StandardCharsets.US_ASCII));
  }

  /** Returns a binary file of two states and one arc, with an input table. */
  static byte[] binary(boolean isConst) {
    ByteBuffer out = ByteBuffer.allocate(400).order(ByteOrder.LITTLE_ENDIAN).putInt(2125659606);
    string(string(out, isConst ? "const" : "vector"), "standard")
        .putInt(2)
        .putInt(1)
        .putLong(0)
        .putLong(0)
        .putLong(2)
        .putLong(isConst ? 1 : 0);
    string(
            string(string(out.putInt(2125658996), "table").putLong(2).putLong(2), "<eps>")
                .putLong(0),
            "cat")
        .putLong(1);
    if (isConst) {
      out.putFloat(Float.POSITIVE_INFINITY)
          .putInt(0)
          .putInt(1)
          .putLong(0)
          .putFloat(0)
          .putInt(1)
          .putInt(0)
          .putLong(0)
          .putInt(1)
          .putInt(7)
          .putFloat(0.5f)
          .putInt(1);
    } else {
      out.putFloat(Float.POSITIVE_INFINITY)
          .putLong(1)
          .putInt(1)
          .putInt(7)
          .putFloat(0.5f)
          .putInt(1)
          .putFloat(0)
          .putLong(0);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  @Provide
  Arbitrary<byte[]> samples() {
    Stream<String> json =
        Stream.of(GRAMMAR, ATT, ArpaProperties.SAMPLE)
            .map(text -> Texts.content(Input.of("file", text), ReadOptions.DEFAULTS));
    Stream<byte[]> texts =
        Stream.concat(
                Stream.of(
                    GRAMMAR,
                    PRINTED,
                    FEATURES,
                    "go\twent\tV;PST\ncat\tcats\tN;PL\n",
                    "a 0.5 AH\nann(2) 1 AE N # note\n",
                    "FSG_BEGIN g\nNUM_STATES 3\nS 0\nF 2\n# note\nT 0 1 0.5 a\nTRANSITION 1 2 1e-3\nFSG_END\n",
                    ATT,
                    OPENFST,
                    SpeechGrammarTest.JSGF,
                    SpeechGrammarTest.ABNF,
                    SpeechGrammarTest.XML,
                    ArpaProperties.SAMPLE,
                    LatticesTest.SLF,
                    LatticesTest.KALDI,
                    "<eps>\t0\n \t1\ncat 2\n",
                    "cat cap 0.5\n"),
                json)
            .map(text -> text.getBytes(StandardCharsets.UTF_8));
    return Arbitraries.of(
        Stream.concat(
                texts,
                Stream.of(
                    binary(true),
                    binary(false),
                    gzip(binary(false)),
                    LatticesTest.kaldiBinary(2),
                    ContainerTest.far(true, "A"),
                    ContainerTest.far(false, "A"),
                    ContainerTest.hfst("FOMA", 2),
                    ContainerTest.FOMA.getBytes(StandardCharsets.UTF_8),
                    GRAMMAR.getBytes(StandardCharsets.UTF_16)))
            .toList());
  }

  private static byte[] damage(byte[] sample, Random random) {
    byte[] bytes = sample.clone();
    byte[] telling = "\0\t\n\r '\"[]{}|\\#-,./:09eE@<>$;=()*".getBytes(StandardCharsets.US_ASCII);
    for (int i = random.nextInt(4); i > 0; i--) {
      int at = random.nextInt(bytes.length);
      if (random.nextInt(4) == 0) {
        System.arraycopy(
            sample,
            random.nextInt(at + 1),
            bytes,
            at,
            Math.min(random.nextInt(12), bytes.length - at));
      } else {
        bytes[at] =
            random.nextBoolean()
                ? (byte) random.nextInt()
                : telling[random.nextInt(telling.length)];
      }
    }
    return random.nextInt(3) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }

  @Property(seed = "1", tries = 1500)
  void eachReaderGivesAResultOrALocatedError(@ForAll("samples") byte[] sample, @ForAll long seed) {
    Random random = new Random(seed);
    ReadOptions options =
        List.of(
                ReadOptions.DEFAULTS,
                ReadOptions.DEFAULTS.withSplitOutputs(),
                ReadOptions.DEFAULTS.withColumns(ReadOptions.Columns.ACCEPTOR),
                ReadOptions.DEFAULTS
                    .withFstWeights(WeightUnit.PROB)
                    .withGrammarWeights(WeightUnit.COST))
            .get(random.nextInt(4));
    List<Consumer<byte[]>> readers =
        List.of(
            bytes -> Texts.input(bytes).grammar(options),
            bytes -> Texts.input(bytes).transducer(options),
            bytes -> Texts.input(bytes).generator(options),
            bytes ->
                Lattices.of("file", new ByteArrayInputStream(bytes), options)
                    .forEachRemaining(Lattice::onlyPath),
            bytes -> SymbolTable.read(Texts.input(bytes), options),
            bytes -> Confusions.read(Texts.input(bytes), options, List.of()),
            bytes ->
                Sentences.of("file", new ByteArrayInputStream(bytes), options)
                    .forEachRemaining(words -> {}));
    for (int i = 0; i < 10; i++) {
      byte[] damaged = damage(sample, random);
      for (Consumer<byte[]> reader : readers) {
        try {
          reader.accept(damaged);
        } catch (InputException e) {
          assertThat(e.getMessage())
              .matches(
                  e.getMessage().matches("file: (a lattice cannot|this is a model).*")
                          || sample[0] == 0x1f
                          || sample[0] == 'H'
                          || sample[0] == 'u'
                          || sample[0] == '\\'
                      ? "(?s)file:.*"
                      : "(?s)file(:\\d+: |: at byte \\d+: ).*");
        }
      }
    }
  }
}
