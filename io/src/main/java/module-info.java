import org.jspecify.annotations.NullMarked;

/** Readers and writers for grammars, transducers, observations and pictures. */
@NullMarked
module dev.weft.io {
  requires transitive dev.weft.fst;
  requires com.fasterxml.jackson.core;

  exports dev.weft.io;
}
