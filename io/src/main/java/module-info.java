import org.jspecify.annotations.NullMarked;

/** Readers and writers for grammars, transducers, observations and pictures. */
@NullMarked
module dev.weft.io {
  requires transitive dev.weft.fst;
  requires java.xml;
  requires com.carrotsearch.hppc;
  requires com.fasterxml.jackson.core;
  requires org.apache.commons.compress;
  requires org.apache.commons.io;

  exports dev.weft.io;
  exports dev.weft.io.corpus;
}
