package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Recovery;
import dev.weft.io.corpus.Place;
import java.util.Iterator;
import java.util.SplittableRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Draw analyses at random, in proportion to their weight.",
    footer = {"", "Example:", "  weft sample english.pcfg errors.fst.txt -n 10 --seed 7"})
final class SampleCommand extends AnalysisAction {
  /** Spreads the seeds of lines far from those of neighbouring runs. */
  private static final long LINE_STRIDE = 0x2545_F491_4F6C_DD1DL;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same seed gives the same draws. Default: 0.")
  long seed;

  @Override
  Iterator<Analysis<Weight>> analyses(
      Composition<Weight> narrowed, Recovery<Weight> recovery, Place place) {
    return narrowed.samples(new SplittableRandom(seed + LINE_STRIDE * place.line()));
  }
}
