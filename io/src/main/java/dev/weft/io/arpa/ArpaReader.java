package dev.weft.io.arpa;

import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the n-grams of an ARPA file. */
public final class ArpaReader {
  private static final String DATA = "\\data\\";
  private static final Pattern COUNT = Pattern.compile("ngram\\s+(\\d{1,3})\\s*=\\s*(\\d{1,18})");

  /** The most lines of free text that may come before the data. */
  private static final int LONGEST_PREAMBLE = 1000;

  private final Lines lines;
  private final Ngrams ngrams = new Ngrams();

  /** The last n-gram, as fields and as numbers. The next one usually starts as it does. */
  private List<String> last = List.of();

  private int[] words = new int[0];

  private ArpaReader(Lines lines) {
    this.lines = lines;
  }

  /** Reads up to the line that starts the data, and tells whether there is one. */
  public static boolean findsData(Lines lines) {
    for (String line = lines.next();
        line != null && lines.number() <= LONGEST_PREAMBLE;
        line = lines.next()) {
      if (line.strip().equals(DATA)) {
        return true;
      }
      if (lines.number() == 1 && (line.startsWith("iARPA") || line.startsWith("qARPA"))) {
        throw lines.error(
            "this is IRSTLM's "
                + line.substring(0, 5)
                + ", whose numbers mean something else; convert it with: compile-lm --text=yes");
      }
    }
    return false;
  }

  public static Transducer<Weight> read(Lines lines) {
    findsData(lines.unchecked());
    return new ArpaReader(lines.withComments(line -> false)).read();
  }

  private String next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!line.isBlank()) {
        return line;
      }
    }
    throw lines.error("the file ends before \\end\\; is it cut short?");
  }

  private Transducer<Weight> read() {
    LongArrayList counts = new LongArrayList();
    String line = next();
    for (Matcher count = COUNT.matcher(line.strip());
        count.matches();
        count = COUNT.matcher(line.strip())) {
      if (Integer.parseInt(count.group(1)) != counts.size() + 1) {
        throw lines.error("expected the count of the " + (counts.size() + 1) + "-grams");
      }
      counts.add(Long.parseLong(count.group(2)));
      line = next();
    }
    if (counts.isEmpty()) {
      throw lines.error("expected ngram 1=COUNT, but found " + Words.quote(line));
    }
    for (int order = 1; order <= counts.size(); order++) {
      if (line.strip().equals("\\" + order + "-grams:")) {
        line = readSection(order, counts.get(order - 1), order == counts.size());
      } else if (counts.get(order - 1) > 0) {
        throw lines.error("expected \\" + order + "-grams:, but found " + Words.quote(line));
      }
    }
    if (!line.strip().equals("\\end\\")) {
      throw lines.error("expected \\end\\, but found " + Words.quote(line));
    }
    if (ngrams.words.find(Ngrams.END) < 0) {
      throw lines.error("the model has no " + Ngrams.END + ", so no sentence can end");
    }
    return ngrams.toAcceptor();
  }

  /** Returns the line after the section. */
  private String readSection(int order, long promised, boolean isLast) {
    long found = 0;
    String line = next();
    for (; !line.stripLeading().startsWith("\\"); line = next()) {
      add(Words.split(line), order, isLast);
      found++;
    }
    if (found != promised) {
      throw lines.error(
          "the header promises " + promised + " " + order + "-grams, but there are " + found);
    }
    return line;
  }

  private void add(List<String> fields, int order, boolean isLast) {
    if (fields.size() <= order || fields.size() > order + 2) {
      throw lines.error(
          "expected a logarithm, "
              + order
              + (order == 1 ? " word" : " words")
              + ", and perhaps a back-off weight");
    }
    int shared = 0;
    while (shared < order - 1
        && words.length == order
        && fields.get(shared + 1).equals(last.get(shared + 1))) {
      shared++;
    }
    last = fields;
    words = words.length == order ? words : new int[order];
    for (int i = shared; i < order; i++) {
      String word = fields.get(i + 1);
      words[i] = order == 1 ? ngrams.words.add(word) : ngrams.words.find(word);
      if (words[i] < 0 || word.equals(Transducer.IDENTITY) || word.equals(Transducer.UNKNOWN)) {
        throw lines.error(
            Words.quote(word)
                + (words[i] < 0 ? " is not among the 1-grams" : " is a wildcard, and no word"));
      }
    }
    double cost = cost(fields.get(0));
    if (Double.isInfinite(cost) && fields.get(order).equals(Ngrams.END)) {
      throw lines.error("the end of a sentence cannot have the probability 0; write -99");
    }
    double backOff = fields.size() == order + 1 ? 0 : cost(fields.get(order + 1));
    if (!ngrams.add(words, shared, cost, isLast ? 0 : backOff)) {
      throw lines.error("this n-gram is listed twice");
    }
  }

  private double cost(String field) {
    double logarithm = Words.logarithm(field);
    if (!(Math.abs(logarithm) < 1e290) && logarithm != Double.NEGATIVE_INFINITY) {
      throw lines.error(
          "bad weight " + Words.quote(field) + ": expected a logarithm to the base 10");
    }
    return 0 - logarithm * Math.log(10);
  }
}
