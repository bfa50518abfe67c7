package dev.weft.core.search;

/**
 * Stands for a string of symbols in which any run of {@link UniqueRanking#SPACE} is one: the
 * fingerprint of what lies between its first and its last other symbol, and whether spaces come
 * before and after that. Without this, inserting spaces would make new outputs without end.
 */
record Output(boolean spaceBefore, Fingerprint core, boolean spaceAfter) {
  static final Output EMPTY = new Output(false, Fingerprint.EMPTY, false);
  private static final Output SPACE = new Output(true, Fingerprint.EMPTY, true);
  private static final Fingerprint BETWEEN = Fingerprint.of(UniqueRanking.SPACE);

  static Output of(int[] symbols) {
    Output result = EMPTY;
    for (int symbol : symbols) {
      result =
          result.then(
              symbol == UniqueRanking.SPACE
                  ? SPACE
                  : new Output(false, Fingerprint.of(symbol), false));
    }
    return result;
  }

  Output then(Output next) {
    if (equals(EMPTY) || next.equals(EMPTY)) {
      return equals(EMPTY) ? next : this;
    }
    if (equals(SPACE) || next.equals(SPACE)) {
      return equals(SPACE)
          ? new Output(true, next.core, next.spaceAfter)
          : new Output(spaceBefore, core, true);
    }
    Fingerprint start = spaceAfter || next.spaceBefore ? core.then(BETWEEN) : core;
    return new Output(spaceBefore, start.then(next.core), next.spaceAfter);
  }
}
