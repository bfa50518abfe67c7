import org.jspecify.annotations.NullMarked;

/** Transducers, their composition with a grammar, morphology and error models. */
@NullMarked
module dev.weft.fst {
  requires transitive dev.weft.core;
  requires com.carrotsearch.hppc;

  exports dev.weft.fst;
  exports dev.weft.fst.channel;
  exports dev.weft.fst.speaker;
  exports dev.weft.fst.transform;
}
