import org.jspecify.annotations.NullMarked;

/** Whole jobs on text as people write it. They use only what the other modules export. */
@NullMarked
@SuppressWarnings("requires-automatic") // ICU names its module only in its manifest.
module dev.weft.tasks {
  requires transitive dev.weft.io;
  requires com.ibm.icu;
  requires jdk.management;
  requires org.mozilla.rhino;

  exports dev.weft.tasks.commands;
  exports dev.weft.tasks.sentences;
  exports dev.weft.tasks.text;
  exports dev.weft.tasks.transcripts;
}
