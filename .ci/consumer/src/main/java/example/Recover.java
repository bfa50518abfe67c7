package example;

import dev.weft.fst.Composition;
import dev.weft.io.GrammarText;
import dev.weft.io.OpenFstText;
import dev.weft.io.Sentences;
import java.nio.file.Path;

/** Prints what was meant, given a grammar, an error model and what was heard. */
public final class Recover {
  private Recover() {}

  public static void main(String[] args) {
    Composition.of(GrammarText.read(Path.of(args[0])), OpenFstText.read(Path.of(args[1])))
        .observing(Sentences.parse(args[2]))
        .best()
        .ifPresent(best -> System.out.println(String.join(" ", best.input())));
  }
}
