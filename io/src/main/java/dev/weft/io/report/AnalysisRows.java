package dev.weft.io.report;

import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.io.Sentences;
import dev.weft.io.corpus.Place;
import dev.weft.io.numbers.Numbers;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes analyses: as rows of the cost, the input, the output and any more columns, or as JSON.
 * Immutable.
 */
public final class AnalysisRows {
  private final boolean json;
  private final Set<Column> more;

  /**
   * The columns that a row may have besides, in their order. JSON always has the edits and the
   * tree.
   */
  public enum Column {
    POSTERIOR,
    EDITS,
    SLOTS,
    TREE
  }

  private AnalysisRows(boolean json, Set<Column> more) {
    this.json = json;
    this.more = more;
  }

  public static AnalysisRows of(boolean json) {
    return new AnalysisRows(json, EnumSet.noneOf(Column.class));
  }

  /** Adds a column, if it is wanted. */
  public AnalysisRows with(Column column, boolean isWanted) {
    Set<Column> all = EnumSet.of(column);
    all.addAll(more);
    return isWanted ? new AnalysisRows(json, all) : this;
  }

  /** Writes an analysis under a model, with its posterior if that is a column. */
  public void write(
      Place place,
      Analysis<Weight> analysis,
      Composition<Weight> model,
      @Nullable Weight share,
      Writer out)
      throws IOException {
    if (json) {
      AnalysisJson.write(analysis, model.transducers(), extras(place, share), out);
      return;
    }
    List<String> columns =
        new ArrayList<>(
            List.of(
                Numbers.answer(analysis.cost()),
                Sentences.format(analysis.input()),
                Sentences.format(analysis.output())));
    for (Column column : more) {
      columns.add(
          switch (column) {
            case POSTERIOR -> Numbers.probability(Objects.requireNonNull(share));
            case EDITS -> Sentences.formatEdits(analysis.edits());
            case SLOTS -> Sentences.formatSlots(analysis.slots());
            case TREE -> analysis.tree().toString();
          });
    }
    Table.writeLine(out, place, columns);
  }

  /**
   * Writes the row of an observation without an analysis, with a word such as Infinity for its
   * cost.
   */
  public void writeNone(Place place, String cost, Writer out) throws IOException {
    if (json) {
      AnalysisJson.writeNone(cost, extras(place, null), out);
    } else {
      Table.writeLine(out, place, List.of(cost + "\t".repeat(2 + more.size())));
    }
  }

  private AnalysisJson.Extras extras(Place place, @Nullable Weight share) {
    return new AnalysisJson.Extras(place.line(), place.key(), share, more.contains(Column.SLOTS));
  }
}
