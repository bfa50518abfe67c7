package dev.weft.tasks.transcripts;

import dev.weft.tasks.text.Piece;
import org.jspecify.annotations.Nullable;

/** A word or a mark of a sentence, and what becomes of it. */
final class Word {
  /** What a piece of text is for. */
  enum Role {
    WORD,
    /** A comma, a dash or an ellipsis. */
    PAUSE,
    /** A mark that ends a sentence. */
    END,
    /** A colon, a semicolon or a bracket, which no repair crosses. */
    BREAK,
    QUOTE
  }

  final Piece piece;
  final String form;
  final Role role;

  /** Whether it stands in text that has only capitals. */
  boolean isShouted;

  /** Why it is left out, if it is. */
  Cut.@Nullable Kind cut;

  double probability = 1;

  Word(Piece piece, Role role) {
    this.piece = piece;
    this.role = role;
    form = piece.folded();
  }

  boolean isWord() {
    return role == Role.WORD;
  }

  boolean isKept() {
    return isWord() && cut == null;
  }

  /** Tells whether it is a word, and neither a filler nor a fragment. */
  boolean isSpoken() {
    return isWord() && cut != Cut.Kind.FILLER && cut != Cut.Kind.FRAGMENT;
  }

  /** Returns its form without a clitic. */
  String stem() {
    return form.replaceFirst("(?<=.)(n't|'.*)$", "");
  }

  boolean touches(Word next) {
    return piece.end() == next.piece.start();
  }

  /** Returns it and the next together, as one word. */
  Word joined(Word next) {
    return new Word(
        new Piece(piece.text() + next.piece.text(), piece.start(), next.piece.end(), true),
        Role.WORD);
  }
}
