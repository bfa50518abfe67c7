package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The lattices of HTK and Kaldi, and archives of them. */
class LatticesTest {
  static final String SLF =
      "VERSION=1.0\nUTTERANCE=\"my key\"\nlmscale=2 wdpenalty=-0.5\nSUBLAT=part\nN=2 L=1\nI=0 W=caf\\303\\251\nI=1\nJ=0 S=0 E=1 a=-1\n.\n"
          + "N=4 L=4 # main\nI=0 W=<s>\nI=1 L=part\nI=2 W='em\nI=3 W=!SENT_END\nJ=0 S=0 E=1 l=-1\nJ=1 S=0 E=2 a=-4\nJ=2 S=1 E=3\nJ=3 S=2 E=3\n";
  static final String KALDI =
      "one \n0\t1\t1\t1,10,3_4\n0\t1\t0\n1\t0.5,0,\n\n7 \n0\t1\t9\t1\t1,2\n1\n\nempty \n\n";

  private static final ReadOptions WORDS =
      ReadOptions.DEFAULTS.withOutputSymbols(
          SymbolTable.read(Input.of("words", "<eps> 0\ncat 1\ndog 7\n"), ReadOptions.DEFAULTS));

  /** Returns a binary archive with so many copies of a CompactLattice of one arc. */
  static byte[] kaldiBinary(int copies) {
    ByteBuffer out = ByteBuffer.allocate(150 * copies).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < copies; i++) {
      out.put(("u" + i + " ").getBytes(StandardCharsets.UTF_8)).putInt(2125659606);
      for (String name : List.of("vector", "compactlattice44")) {
        out.putInt(name.length()).put(name.getBytes(StandardCharsets.UTF_8));
      }
      out.putInt(2).putInt(0).putLong(0).putLong(0).putLong(2).putLong(0);
      out.putFloat(Float.POSITIVE_INFINITY).putFloat(Float.POSITIVE_INFINITY).putInt(0).putLong(1);
      out.putInt(1).putInt(1).putFloat(1).putFloat(i).putInt(1).putInt(42).putInt(1);
      out.putFloat(0).putFloat(0).putInt(0).putLong(0);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static List<String> read(byte[] bytes, ReadOptions options) {
    List<String> all = new ArrayList<>();
    Lattices.of("dir/file.lat", new ByteArrayInputStream(bytes), options)
        .forEachRemaining(
            lattice ->
                all.add(
                    lattice.key()
                        + " "
                        + Texts.paths(lattice.acceptor()).stream()
                            .map(path -> path.substring(path.indexOf(':') + 1))
                            .toList()));
    return all;
  }

  private static List<String> read(String text, ReadOptions options) {
    return read(text.getBytes(StandardCharsets.UTF_8), options);
  }

  @Test
  void slfHasItsOwnScalesUnlessTheyAreOverridden() {
    assertThat(read(SLF + SLF, ReadOptions.DEFAULTS))
        .containsExactly("my key [['em]/5, [café]/4]", "my key [['em]/5, [café]/4]");
    assertThat(
            read(
                SLF, ReadOptions.DEFAULTS.withAcousticScale(0.5).withLmScale(0).withWordPenalty(0)))
        .containsExactly("my key [['em]/2, [café]/0.5]");
  }

  @Test
  void aKaldiArchiveMayMixItsKinds() {
    assertThat(read(KALDI, WORDS.withAcousticScale(0.1).withWordPenalty(-1)))
        .containsExactly("one [[]/0.5, [cat]/3.5]", "7 [[cat]/2.2]", "empty []");
  }

  @Test
  void archivesLargerThanTheBufferStream() {
    List<String> all = read(DamageProperties.gzip(kaldiBinary(3000)), WORDS);
    assertThat(all).hasSize(3000).startsWith("u0 [[cat]/1]").endsWith("u2999 [[cat]/3000]");
    for (boolean isTable : List.of(true, false)) {
      assertThat(read(ContainerTest.far(isTable, "A", "B"), WORDS))
          .containsExactly("A [[dog]/0.5]", "B [[dog]/0.5]");
    }
  }

  @Test
  void oneMachineIsNamedByItsFile() {
    assertThat(read("0 1 cat 0.5\n1 2 </s> 1\n2\n", ReadOptions.DEFAULTS))
        .containsExactly("file [[cat]/1.5]");
    assertThat(read(DamageProperties.binary(true), WORDS)).containsExactly("file [[dog]/0.5]");
  }

  @Test
  void faultsAreLocated() {
    Map.of(
            SLF.replace("J=3 S=2 E=3\n", ""),
                ":17: the header promises 4 nodes and 4 links, but there are 4 and 3",
            SLF.replace("S=2 E=3", "S=2 E=4"), ":18: expected E= and a whole number below 4",
            SLF.replace("a=-4", "a=x"), ":16: bad number 'x' for a",
            SLF.replace("L=part", "L=other"), ":12: the sub-lattice 'other' is not defined",
            SLF.replace("S=0 E=2", "S=0 E=1"), ":10: 2 nodes could be the start",
            KALDI.replace("\n\n7", "\n7"), ":5: '7' looks like a key",
            KALDI.replace("1,10,3_4", "1,10"), ":2: bad weight '1,10'",
            KALDI.replace("9\t1", "9\t5"), ":7: the word 5 is not in the table")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> read(text, WORDS))
                    .hasMessageStartingWith("dir/file.lat" + message));
    assertThatThrownBy(() -> read(Arrays.copyOf(kaldiBinary(2), 250), WORDS))
        .hasMessageContaining("at byte 2");
  }
}
