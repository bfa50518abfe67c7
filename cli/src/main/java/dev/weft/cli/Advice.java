package dev.weft.cli;

import java.util.Map;

/** Puts the command line's options in place of the library's methods, in a message's advice. */
final class Advice {
  private static final Map<String, String> OPTIONS =
      Map.ofEntries(
          Map.entry("Composition.withMaxRules", "--max-rules"),
          Map.entry("its maxArcs", "--max-rules"),
          Map.entry("Composition.thenSpelled", "--spell"),
          Map.entry("Pushdown.of", "--to pdt"),
          Map.entry("Automata.approximate", "--approximate"),
          Map.entry("Json.write", "--to json"),
          Map.entry("Drawing.of with an Analysis", "best --draw"),
          Map.entry("Analysis.tree", "--tree"),
          Map.entry("ReadOptions.withUnion", "--union"),
          Map.entry("ReadOptions.withKey", "--key NAME"),
          Map.entry("ReadOptions.withStartState", "--start-state"),
          Map.entry("ReadOptions.withLabels", "--labels"),
          Map.entry("ReadOptions.withEpsilons for", "--epsilon"),
          Map.entry("ReadOptions.withIgnoredFeatures for", "--ignore-feature"),
          Map.entry("ReadOptions.withWordPenalty", "--word-penalty"),
          Map.entry("ReadOptions.withEncoding", "--encoding [FILE=]NAME"),
          Map.entry("ReadOptions.withDictionaryNumbers", "--dictionary-numbers"),
          Map.entry("Input.generator", "--generator"),
          Map.entry("Labels.IDS", "--labels ids"),
          Map.entry("Composition.next with a number", "-n K"),
          Map.entry("Labels.NAMES", "--labels names"),
          Map.entry("Labels.UTF8", "--labels utf8"),
          Map.entry("Separator.TABS", "--separator tabs"),
          Map.entry("Separator.BLANKS", "--separator blanks"),
          Map.entry("Columns.ACCEPTOR", "--acceptor"),
          Map.entry("Columns.TRANSDUCER", "--transducer"));

  private Advice() {}

  static String withOptions(String message) {
    String result = message.replace("the lattices' ReadOptions.withLabels", "--lattice-labels");
    for (Map.Entry<String, String> option : OPTIONS.entrySet()) {
      result = result.replace(option.getKey(), option.getValue());
    }
    return result;
  }
}
