package dev.weft.fst.engine;

import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Cascade;
import java.util.List;

/**
 * A cascade with the engines that answer for it. Safe to share.
 *
 * @param <W> the type of the weights
 */
public final class Compiled<W> {
  public final Cascade<W> cascade;
  public final Engine<W> engine;
  private final Lazy<Prefixes<W>> prefixes;

  public Compiled(Cascade<W> cascade) {
    this.cascade = cascade;
    engine = new Engine<>(cascade, cascade.pipeline());
    prefixes = new Lazy<>(() -> new Prefixes<>(cascade, engine));
  }

  public Prefixes<W> prefixes() {
    return prefixes.get();
  }

  /**
   * Returns the same, but such that an arc that writes any unknown symbol can write these words.
   */
  public Compiled<W> knowing(List<String> words) {
    return cascade.writesUnknown() ? new Compiled<>(cascade.knowing(words)) : this;
  }
}
