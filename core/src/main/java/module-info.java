import org.jspecify.annotations.NullMarked;

/** Weights, semirings and grammars. */
@NullMarked
@SuppressWarnings("module") // The module that shares the internal packages is built later.
module dev.weft.core {
  requires transitive org.jspecify;
  requires transitive org.apache.commons.numbers.fraction;
  requires com.carrotsearch.hppc;

  exports dev.weft.core;
  exports dev.weft.core.transform;
  exports dev.weft.core.forest to
      dev.weft.fst;
  exports dev.weft.core.search to
      dev.weft.fst;
  exports dev.weft.core.solve to
      dev.weft.fst;
  exports dev.weft.core.util to
      dev.weft.fst,
      dev.weft.io;
}
