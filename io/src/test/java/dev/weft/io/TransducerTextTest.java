package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, a tilde is a line's end and » is a tab. */
class TransducerTextTest {
  private static Input input(String text) {
    return Input.of("file", text.replace('~', '\n').replace("»", "\t"));
  }

  private static List<String> paths(String text, ReadOptions options) {
    return Texts.paths(FlagDiacritics.enforce(input(text).transducer(options)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      1 0.5~0 1 a b                         ; [[]:[]/0.5]
      0 1 a~1 2 b 2~2 9~2 1                 ; [[a, b]:[a, b]/3]
      0 1 a b~1~1 Infinity                  ; []
      7 4294967296 a b 0x1p-1~4294967296    ; [[a]:[b]/0.5]
      0 1 5 0~1 2 0 6~2                     ; [[5]:[6]/0]
      go stop a <eps> 1/4~stop              ; [[a]:[]/0.25]
      0»1» »@_SPACE_@~1»2»0»@0@~2           ; [[ , 0]:[ ]/0]
      0»1»a»new york»0.5~1                  ; [[a]:[new york]/0.5]
      0»1»a b»0.5~1                         ; [[a]:[b]/0.5]
      1»2»b»@0@~0»1»a»a~2                   ; [[a, b]:[a]/0]
      0»1»a»ε»0.000000»~1~--~0»1»b»c~1      ; [[a]:[]/0, [b]:[c]/0]
      0»1»e»ε»0.000000~1»0.000000           ; [[e]:[ε]/0]
      2»1»a»b~0~1»0»@0@»c                   ; [[a]:[b, c]/0]
          0»1»1»0»0.000000»~1»0.000000          ; [[1]:[0]/0]
          0»1»ε»α~1»2»@0@»β~2                    ; [[ε]:[α, β]/0]
      0 1 @P.F.x@ @P.F.x@~0 1 a a~1 2 @R.F.x@ @R.F.x@~2 ; [[]:[]/0]
      """)
  void reads(String text, String paths) {
    assertThat(paths(text, ReadOptions.DEFAULTS)).hasToString(paths);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      0 1 a 0.5~1               ; 1 ; Columns.ACCEPTOR or Columns.TRANSDUCER
      0 1 a~1 2 b c 1           ; 2 ; three fields
      0 1 a b~1 2 b y zero      ; 2 ; bad weight 'zero'
      0 1 a b nan               ; 1 ; NaN
      0 1 a b -inf              ; 1 ; minus infinity
      0 1 a b 1e999             ; 1 ; too large
      0 1 a b 1 2               ; 1 ; more than five
      0 -1 a b                  ; 1 ; not a state
      0,1,a,b                   ; 1 ; not a state
      My machine a b~0 1 a b~1  ; 1 ; expected a state's number
      0»1»a»b»1~0»1»»b»1        ; 2 ; a label is empty
      0»1»α»β~1»2»ε»γ»0.000000»~2 ; 2 ; withEpsilons for
      0»1»a»a~1»2»<n>»ε~2       ; 2 ; withEpsilons for
      0 1 a b~1 2 c 0.5~2       ; 2 ; Columns.TRANSDUCER
      1»0»a»@0@~0»1»b»b~0       ; 1 ; withStartState
          0»1»1»0»0.000000~1»0.000000 ; 1 ; Labels.IDS
          0»1»a»x 1~0»1»b»b~1       ; 1 ; Separator
          0 0.0 a a~0 0.0 b b~0     ; 1 ; '0.0'
          0.0 1.0 a a~1.00          ; 2 ; '1.00'
          0 1 a @_IDENTITY_SYMBOL_@ ; 1 ; both sides
      S -> 'a'                  ; 1 ; this is a grammar
      """)
  void refuses(String text, int line, String cause) {
    assertThatThrownBy(() -> paths(text, ReadOptions.DEFAULTS))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("file:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void optionsSettleWhatAFileCannotSay() {
    ReadOptions plain = ReadOptions.DEFAULTS;
    SymbolTable table = SymbolTable.read(input("NIL 0~<eps> 1~7 2"), plain);
    assertThat(paths("0 1 a 0.5~1", plain.withColumns(ReadOptions.Columns.ACCEPTOR)))
        .containsExactly("[a]:[a]/0.5");
    assertThat(paths("0 1 a 0.5~1", plain.withColumns(ReadOptions.Columns.TRANSDUCER)))
        .containsExactly("[a]:[0.5]/0");
    assertThat(paths("0»1»a»new york~1", plain.withSplitOutputs()))
        .containsExactly("[a]:[new, york]/0");
    assertThat(paths("0 1 #0 <eps>~1", plain.withEpsilons(List.of("#0"))))
        .containsExactly("[]:[]/0");
    assertThat(paths("0»1»α»ε~1", plain.withEpsilons(List.of("@0@")))).containsExactly("[α]:[ε]/0");
    assertThat(paths("0»1»α»ε~1", plain.withEpsilons(List.of("ε")))).containsExactly("[α]:[]/0");
    for (String text : List.of("0 1 NIL 7 0~1 2 <eps> NIL~2", "0 1 0 2~1 2 1 0~2")) {
      assertThat(paths(text, plain.withInputSymbols(table).withOutputSymbols(table)))
          .containsExactly("[<eps>]:[7]/0");
    }
  }

  @Test
  void eachSectionsWildcardsHaveItsOwnAlphabet() {
    Transducer<Weight> union =
        input("0 1 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@~1~--~0 1 a b~1")
            .transducer(ReadOptions.DEFAULTS);
    List<List<String>> outputs = new ArrayList<>();
    Composition.of(Texts.grammar("S -> 'a' | 'z'"), union)
        .analyses()
        .forEachRemaining(analysis -> outputs.add(analysis.output()));
    assertThat(outputs).containsExactlyInAnyOrder(List.of("a"), List.of("b"), List.of("z"));
  }

  @Test
  void anUnknownOutputIsWhatTheObservationSays() {
    Composition<Weight> any =
        Composition.of(
            Texts.grammar("S -> 'z'"),
            Texts.transducer("0 1 @_UNKNOWN_SYMBOL_@ @_UNKNOWN_SYMBOL_@\n0 2 a a\n1"));
    assertThat(Stream.of("q", "z", "a").map(word -> any.observing(List.of(word)).isEmpty()))
        .containsExactly(false, true, true);
  }

  @Test
  void binaryFilesAreReadAndOtherToolsNamed() {
    for (boolean isConst : List.of(true, false)) {
      assertThat(
              Texts.paths(
                  Texts.input(DamageProperties.binary(isConst)).transducer(ReadOptions.DEFAULTS)))
          .containsExactly("[cat]:[7]/0.5");
    }
    assertThatThrownBy(() -> Texts.transducer("LTTB")).hasMessageContaining("ends too soon");
  }

  @Test
  void optionsStateTheStartTheLabelsAndTheSeparator() {
    ReadOptions plain = ReadOptions.DEFAULTS;
    assertThat(paths("0 1 a b~1 2 c d~2", plain.withStartState("1"))).containsExactly("[c]:[d]/0");
    assertThatThrownBy(() -> paths("0 1 a b~1", plain.withStartState("7")))
        .hasMessageContaining("no state '7'");
    assertThat(paths("0 1 1 0~1", plain.withLabels(ReadOptions.Labels.NAMES)))
        .containsExactly("[1]:[0]/0");
    assertThat(paths("0 1 1 0~1", plain.withEpsilons(List.of("@0@")))).containsExactly("[1]:[0]/0");
    assertThatThrownBy(() -> paths("0 1 a b~1", plain.withLabels(ReadOptions.Labels.IDS)))
        .hasMessageContaining("no id");
    assertThat(paths("0»1»a»x 1~1", plain.withSeparator(ReadOptions.Separator.TABS)))
        .containsExactly("[a]:[x 1]/0");
    assertThat(paths("0»1»a»x 1~1", plain.withSeparator(ReadOptions.Separator.BLANKS)))
        .containsExactly("[a]:[x]/1");
  }

  @Test
  void symbolTablesAreEvidenceToo() {
    ReadOptions plain = ReadOptions.DEFAULTS;
    SymbolTable digits = SymbolTable.read(input("eps 0~0 1~1 2~2 3~3 4"), plain);
    SymbolTable months = SymbolTable.read(input("eps 0~jan 1~feb 2"), plain);
    ReadOptions both = plain.withInputSymbols(digits).withOutputSymbols(digits);
    assertThatThrownBy(() -> paths("0 1 1 2~0 1 2 4~1", both))
        .hasMessageStartingWith("file:2: ")
        .hasMessageContaining("Labels.IDS");
    assertThat(paths("0 1 2 4~1", both.withLabels(ReadOptions.Labels.IDS)))
        .containsExactly("[1]:[3]/0");
    assertThat(paths("0 1 feb 2~1", both.withInputSymbols(months))).containsExactly("[feb]:[2]/0");
    assertThat(paths("0 1 2 2 0~1", plain.withInputSymbols(months)))
        .containsExactly("[feb]:[feb]/0");
    assertThat(paths("0 1 2 1 0~1", plain.withInputSymbols(months))).containsExactly("[feb]:[1]/0");
  }
}
