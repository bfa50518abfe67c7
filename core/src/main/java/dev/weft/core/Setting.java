package dev.weft.core;

/** Something that a user can set or call, and that a {@link Message} may advise. */
public enum Setting {
  /** The size of Java's heap, such as {@code 8g}. */
  HEAP("-Xmx%s"),
  /** The most rules of a result. */
  MAX_RULES("Composition.withMaxRules"),
  /** The most arcs of an automaton. */
  MAX_ARCS("its maxArcs"),
  /** Running transducers on letters. */
  SPELLED("Composition.thenSpelled"),
  /** Asking for the likeliest few next words. */
  MOST_WORDS("Composition.next with a number"),
  /** Reading a file as a generator. */
  GENERATOR("Input.generator"),
  /** Applying Apertium's rules across words. */
  POST_GENERATOR("ModelFiles.withPostGenerator"),
  /** Copying the terminals that a generator rejects. */
  KEEP_REJECTED("Generator.keepingRejected"),
  /** Losing their sentences. */
  DROP_REJECTED("Generator.droppingRejected"),
  /** Leaving out the words that need a generator's loops. */
  LISTED_WORDS("ModelFiles.withListedWords"),
  /** Turning a transducer round. */
  INVERT("Transducer.invert on %s"),
  /** Writing a pushdown transducer. */
  PUSHDOWN("Pushdown.of"),
  /** Writing an automaton that accepts more. */
  APPROXIMATE("Automata.approximate"),
  /** Writing JSON. */
  JSON("Json.write"),
  /** Drawing one analysis. */
  DRAW_ANALYSIS("Drawing.of with an Analysis"),
  /** Printing a tree. */
  TREE("Analysis.tree"),
  /** The encoding of a text. */
  ENCODING("ReadOptions.withEncoding"),
  /** Taking all machines of a file. */
  UNION("ReadOptions.withUnion"),
  /** Taking one of them. */
  KEY("ReadOptions.withKey"),
  /** Where a transducer in text starts. */
  START_STATE("ReadOptions.withStartState"),
  /** What labels are. The value names the constant. */
  LABELS("Labels.%s"),
  /** What the labels of lattices are, likewise. */
  LATTICE_LABELS("Labels.%s"),
  /** What separates fields, likewise. */
  SEPARATOR("Separator.%s"),
  /** How many labels an arc has, likewise. */
  COLUMNS("Columns.%s"),
  /** The tables that name ids. */
  SYMBOLS("ReadOptions.withInputSymbols and withOutputSymbols"),
  /** A label that means no symbol. */
  EPSILON("ReadOptions.withEpsilons for %s"),
  /** The label of failure arcs. */
  PHI("SpecialLabel.PHI for %s"),
  /** The label that reads any other symbol. */
  RHO("SpecialLabel.RHO for %s"),
  /** The label that reads any symbol. */
  SIGMA("SpecialLabel.SIGMA for %s"),
  /** A feature to leave out. */
  IGNORED_FEATURE("ReadOptions.withIgnoredFeatures for %s"),
  /** How much of a lattice is kept. */
  LATTICE_BEAM("ReadOptions.withLatticeBeam"),
  /** How much a language model counts. */
  MODEL_SCALE("ModelFiles.withModelScales"),
  /** What a lattice's words cost. */
  WORD_PENALTY("ReadOptions.withWordPenalty %s"),
  /** What the numbers of a pronouncing dictionary are. */
  DICTIONARY_NUMBERS("ReadOptions.withDictionaryNumbers");

  private final String inJava;

  Setting(String inJava) {
    this.inJava = inJava;
  }

  /** Returns the advice to give it a value. */
  public Advice to(String value) {
    return new Advice(this, value);
  }

  String inJava(String value) {
    return inJava.replace("%s", value);
  }
}
