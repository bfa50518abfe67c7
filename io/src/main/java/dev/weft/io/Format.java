package dev.weft.io;

/** The formats that Weft tells apart by their content. */
public enum Format {
  /** A grammar in NLTK's syntax, typed or as NLTK prints it. */
  GRAMMAR_TEXT,
  /** A grammar in Weft's JSON. */
  GRAMMAR_JSON,
  /** OpenFst's text, or the AT&amp;T text of HFST, foma and lttoolbox. */
  TRANSDUCER_TEXT,
  /** A binary file of OpenFst, HFST, foma or lttoolbox, or a FAR archive. */
  TRANSDUCER_BINARY,
  /** A transducer in Weft's JSON, or the rates of a speaker. */
  TRANSDUCER_JSON,
  /** A grammar in JSGF. */
  GRAMMAR_JSGF,
  /** A grammar in SRGS, as ABNF or as XML. */
  GRAMMAR_SRGS,
  /** An n-gram model in the ARPA format. */
  TRANSDUCER_ARPA,
  /** A table of forms, with a lemma, a form and its features on each line. */
  TRANSDUCER_TABLE,

  /** Sphinx's finite-state grammar, which is an acceptor. */
  TRANSDUCER_FSG,
  /** A pronouncing dictionary, with a word and its phones on each line. */
  TRANSDUCER_DICTIONARY;

  /** Tells whether this is a format for grammars. */
  public boolean isGrammar() {
    return this == GRAMMAR_TEXT
        || this == GRAMMAR_JSON
        || this == GRAMMAR_JSGF
        || this == GRAMMAR_SRGS;
  }
}
