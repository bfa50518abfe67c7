package dev.weft.cli;

import dev.weft.core.LimitException;
import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.io.Export;
import dev.weft.io.GrammarText;
import dev.weft.io.ReadOptions;
import dev.weft.io.corpus.Note;
import dev.weft.io.corpus.Observation;
import java.io.IOException;
import java.io.Writer;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    header = "Write the composed grammar.",
    footer = {
      "",
      "Example:",
      "  weft compose english.pcfg errors.fst.txt --normalize -o spoken.pcfg"
    })
final class ComposeCommand extends RowAction {

  @Mixin WriteFlags writing = new WriteFlags();

  @Option(
      names = "--flat",
      description = "Write the construction's rules exactly, without packing long ones.")
  boolean flat;

  @Option(
      names = "--normalize",
      description = "Rescale to a proper PCFG in which each derivation keeps its share.")
  boolean normalize;

  @Option(
      names = "--both-sides",
      description = "With fst or pdt, write a transducer from the grammar's words to the output.")
  boolean bothSides;

  /** One warning is enough for all lines. */
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  private @Nullable Console console;
  private Export.Target target = Export.Target.CFG;

  @Override
  void checkOptions() {
    target = writing.settle(this, Export.Target.CFG);
    require(
        !bothSides || target == Export.Target.FST || target == Export.Target.PDT,
        "--both-sides goes with --to fst or --to pdt");
    require(!(bothSides && flat), "give --both-sides or --flat, not both");
    require(
        !observations.areMany() || writing.symbols.isEmpty(),
        "each line would need its own symbol table, so give --observed and not --observed-file");
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    require(cluster(console).isEmpty(), "compose does not run on a cluster");
    this.console = console;
    super.run(model, console);
  }

  @Override
  boolean needsOnlyItsLine() {
    return true;
  }

  @Override
  Rows rows(Composition<Weight> model) {
    Console own = Objects.requireNonNull(console);

    ReadOptions options =
        reading
            .written(own)
            .withWarnings(
                warning -> {
                  if (warned.add(warning.split(",", 2)[0])) {
                    own.warn(warning);
                  }
                });
    Export export =
        writing.export(
            target,
            options,
            maxRules,
            flat ? Export.Choice.FLAT : null,
            normalize ? Export.Choice.NORMALIZE : null,
            bothSides ? Export.Choice.BOTH_SIDES : null);
    return (heard, out) -> {
      Export.Result result = export.of(heard.in(model));
      own.working("writing");
      if (target == Export.Target.CFG && heard.place().label().isPresent()) {
        GrammarText.writeSeparator(heard.place().label().orElseThrow(), out);
      } else if (target != Export.Target.JSON && heard.place().line() > 1) {
        out.write("--\n");
      }
      writing.write(result, own, out);
      return !result.isEmpty();
    };
  }

  /** A file of grammars has no place for a marker. */
  @Override
  void writeFailed(Observation heard, String marker, WeftException cause, Writer out) {
    throw cause instanceof LimitException
        ? new LimitException(Note.of(heard.place(), cause).message())
        : cause;
  }
}
