package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Archives, and the binary files of HFST and foma. */
class ContainerTest {
  /** Maps cat to a space, and copies any symbol but cat, the space and 0. */
  static final String FOMA =
      """
      ##foma-net 1.0##
      ##props##
      2 2 2 4 1 2 1 1 1 1 1 2 NAME
      ##sigma##
      2 @_IDENTITY_SYMBOL_@
      3 cat
      4 \s
      5 0
      ##states##
      0 3 4 1 0
      2 1
      1 -1 -1 1
      -1 -1 -1 -1 -1
      ##end##
      """;

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(2000).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] bytes(ByteBuffer out) {
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Returns an archive whose machines are by turns a vector and a const one. */
  static byte[] far(boolean isTable, String... keys) {
    ByteBuffer out = buffer().putInt(isTable ? 2125656924 : 5656924).putInt(1);
    List<Integer> offsets = new ArrayList<>();
    for (String key : keys) {
      offsets.add(out.position());
      out.putInt(key.length())
          .put(key.getBytes(StandardCharsets.UTF_8))
          .put(DamageProperties.binary(offsets.size() % 2 == 0));
    }
    if (isTable) {
      out.putLong(keys.length);
      offsets.forEach(out::putLong);
      return bytes(out.putLong(keys.length));
    }
    return bytes(out.putInt(0));
  }

  static byte[] hfst(String type, int copies) {
    ByteBuffer out = buffer();
    String header = "version\0" + "3.3\0type\0" + type + "\0name\0net\0";
    for (int i = 0; i < copies; i++) {
      out.put("HFST\0".getBytes(StandardCharsets.UTF_8)).putShort((short) header.length());
      out.put(("\0" + header + FOMA).getBytes(StandardCharsets.UTF_8));
    }
    return bytes(out);
  }

  private static Transducer<Weight> read(byte[] bytes, ReadOptions options) {
    return Texts.input(bytes).transducer(options);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aKeyPicksFromAnArchive(boolean isTable) {
    byte[] archive = far(isTable, "A", "B", "B");
    assertThat(Texts.input(archive).keys()).containsExactly("A", "B", "B");
    assertThat(read(archive, ReadOptions.DEFAULTS.withKey("A")).arcs()).hasSize(1);
    assertThat(read(archive, ReadOptions.DEFAULTS.withKey("B").withUnion()).arcs()).hasSize(2);
    assertThat(read(far(isTable, "A"), ReadOptions.DEFAULTS).arcs()).hasSize(1);
    assertThatThrownBy(() -> read(archive, ReadOptions.DEFAULTS))
        .hasMessageContainingAll("'A', 'B'", "withKey");
    assertThatThrownBy(() -> read(archive, ReadOptions.DEFAULTS.withKey("B")))
        .hasMessageContaining("2 machines have the key");
    assertThatThrownBy(() -> read(archive, ReadOptions.DEFAULTS.withKey("C")))
        .hasMessageContaining("no key 'C'");
  }

  @Test
  void eachCutIsAnError() {
    for (byte[] whole : List.of(far(true, "A", "B"), far(false, "A", "B"), hfst("FOMA", 1))) {
      for (int length = 5; length < whole.length; length++) {
        byte[] cut = Arrays.copyOf(whole, length);
        assertThatThrownBy(() -> read(cut, ReadOptions.DEFAULTS.withKey("A")))
            .isInstanceOf(InputException.class);
      }
    }
  }

  @Test
  void aFomaNetKeepsItsAlphabet() {
    Transducer<Weight> net = Texts.transducer(FOMA);
    assertThat(net.symbols()).containsExactlyInAnyOrder(Transducer.IDENTITY, "cat", " ", "0");
    assertThat(Composition.of(Texts.grammar("S -> 'cat' | '0' | 'dog'"), net).best(5))
        .extracting(analysis -> analysis.output().get(0))
        .containsExactlyInAnyOrder(" ", "dog");
  }

  @Test
  void severalNetsAreAUnionOnlyInHfst() {
    Input two = Input.of("file", FOMA + FOMA.replace("NAME", "OTHER"));
    assertThatThrownBy(() -> two.transducer(ReadOptions.DEFAULTS))
        .hasMessageContainingAll("2 nets", "withUnion");
    assertThat(two.transducer(ReadOptions.DEFAULTS.withKey("OTHER")).arcs()).hasSize(2);
    assertThat(two.transducer(ReadOptions.DEFAULTS.withUnion()).arcs()).hasSize(4);
    assertThat(read(hfst("FOMA", 2), ReadOptions.DEFAULTS).arcs()).hasSize(4);
    assertThatThrownBy(() -> read(hfst("SFST", 1), ReadOptions.DEFAULTS))
        .hasMessageContaining("hfst-fst2txt");
  }

  @Test
  void labelsMayBeBytesOrCodePoints() {
    Input text = Input.of("file", "0 1 104 195\n1 2 0 169\n2\n");
    Function<ReadOptions.Labels, List<String>> output =
        labels ->
            Generator.of(
                    Texts.grammar("S -> 'h'"),
                    text.transducer(ReadOptions.DEFAULTS.withLabels(labels)))
                .then(List.of())
                .best()
                .orElseThrow()
                .output();
    assertThat(output.apply(ReadOptions.Labels.BYTE)).containsExactly("\u00e9");
    assertThat(output.apply(ReadOptions.Labels.UTF8)).containsExactly("\u00c3\u00a9");
    assertThatThrownBy(
            () ->
                Input.of("file", "0 1 1044 1\n1\n")
                    .transducer(ReadOptions.DEFAULTS.withLabels(ReadOptions.Labels.BYTE)))
        .hasMessageContainingAll("file:1", "Labels.UTF8");
  }

  @Test
  void flagsAndAccentsAreWrittenBackAsTheyWereRead() {
    ReadOptions options = ReadOptions.DEFAULTS;
    Input text = Input.of("file", "0\t1\t@P.F.x@\t@0@\n1\t2\t\u095b\te\u0301\n2\n");
    Transducer<Weight> kept = text.transducer(options);
    assertThat(kept.symbols()).containsExactly("@P.F.x@", "\u095b", "e\u0301");
    for (Texts.Writing writing :
        List.<Texts.Writing>of(
            out -> Json.write(kept, out), out -> OpenFstText.write(kept, WeightUnit.COST, out))) {
      Input written = Input.of("file", Texts.written(writing));
      assertThat(written.transducer(options).arcs()).isEqualTo(kept.arcs());
      assertThat(written.transducer(options).obeysFlags()).isTrue();
      assertThat(FlagDiacritics.enforce(written.transducer(options)).symbols()).hasSize(2);
    }
  }
}
