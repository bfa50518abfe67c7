package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.InputException;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CompressionTest {
  private static final byte[] MEMBER =
      DamageProperties.gzip("a b\n".getBytes(StandardCharsets.UTF_8));

  private static List<List<String>> lines(byte[] bytes) {
    List<List<String>> lines = new ArrayList<>();
    Sentences.of("file", new ByteArrayInputStream(bytes), ReadOptions.DEFAULTS)
        .forEachRemaining(lines::add);
    return lines;
  }

  private static byte[] joined(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  @Test
  void gzipThatIsCutAnywhereIsRefused() {
    byte[] both = joined(MEMBER, MEMBER);
    assertThat(lines(both)).hasSize(2);
    for (int length = 2; length < both.length; length++) {
      byte[] cut = Arrays.copyOf(both, length);
      if (length != MEMBER.length) {
        assertThatThrownBy(() -> lines(cut)).as("at %d", length).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> Texts.input(cut))
            .as("at %d", length)
            .isInstanceOf(InputException.class);
      }
    }
  }

  @Test
  void bytesAfterGzipAreRefused() {
    assertThatThrownBy(() -> lines(joined(MEMBER, new byte[] {'c', '\n'})))
        .hasMessageContaining("other bytes follow");
  }

  @Test
  void otherKindsAreNamedAndTextThatBeginsLikeThemIsRead() {
    Map.of("\u00fd7zXZ\0\0", "xz -d", "BZh91AY&SY..", "bzip2 -d")
        .forEach(
            (start, advice) ->
                assertThatThrownBy(() -> lines(start.getBytes(StandardCharsets.ISO_8859_1)))
                    .hasMessageContaining(advice));
    assertThat(lines("BZh9 PK".getBytes(StandardCharsets.UTF_8)))
        .containsExactly(List.of("BZh9", "PK"));
  }
}
