package dev.weft.fst.machine;

/**
 * Symbols on the arcs of a {@link Machine}: named, or merely matched.
 *
 * <p>A class of unseen words stands for endlessly many words. It becomes one of them only where a
 * later arc <i>names</i> that word, as an observation or an n-gram does. A wildcard names nothing,
 * and takes the class as it is, once. So a symbol has a bit which says that it is <i>unnamed</i>:
 *
 * <ul>
 *   <li>on an arc's input, that the arc would have read other words just as well;
 *   <li>on an output pattern, that no member of a set is to be made for it;
 *   <li>on an arc's output, that it is a copy of the input, which is named if the copy is.
 * </ul>
 */
public final class Symbols {
  private static final int UNNAMED = 1 << 30;

  private Symbols() {}

  public static int unnamed(int symbol) {
    return symbol < 0 ? symbol : symbol | UNNAMED;
  }

  /** Tells whether a label or a pattern is one symbol, and names it. */
  public static boolean isNamed(int label) {
    return label >= 0 && label < UNNAMED;
  }

  /** Returns a label's symbol as named. A pattern that is no symbol stays as it is. */
  public static int of(int label) {
    return label < 0 ? label : label & ~UNNAMED;
  }

  /** Tells whether a label, which may be ε, matches a pattern. */
  public static boolean matches(int pattern, int label) {
    return pattern == Machine.ALL
        || (pattern == Machine.ANY ? label >= 0 : of(pattern) == of(label));
  }
}
