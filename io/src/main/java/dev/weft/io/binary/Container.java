package dev.weft.io.binary;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.Union;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The machines of a binary file: OpenFst's one, a FAR archive's, HFST's, foma's or lttoolbox's. */
public final class Container {
  private static final String HFST = "HFST\0";
  private static final int FAR_TABLE = 2125656924;
  public static final int FAR_LIST = 5656924;
  private static final int KEYS_SHOWN = 10;

  private final Bytes file;
  private final Settings options;
  private final List<Entry> entries = new ArrayList<>();
  private Kind kind = Kind.SINGLE;

  /** What several machines in one file mean. */
  private enum Kind {
    SINGLE,
    /** One is to be picked. */
    ARCHIVE,
    /** Their union, as for hfst-lookup. */
    HFST,
    /** That is for the user to say: flookup chains them, or tries them in turn. */
    FOMA
  }

  /** A machine with its key or name. Its faults show only when it is asked for. */
  record Entry(String key, Supplier<Transducer<Weight>> machine) {}

  public Container(String name, byte[] bytes, Settings options) {
    file = new Bytes(name, bytes);
    this.options = options;
    file.read(this::scan);
  }

  public static boolean recognises(byte[] bytes) {
    Bytes file = new Bytes("", bytes);
    return file.startsWith(HFST)
        || file.startsWith(FomaReader.MARK)
        || IntStream.of(BinaryReader.MAGIC, FAR_TABLE, FAR_LIST).anyMatch(file::startsWith)
        || LttoolboxReader.recognises(bytes);
  }

  public static boolean isArchive(Bytes file) {
    return file.startsWith(FAR_TABLE) || file.startsWith(FAR_LIST);
  }

  /** Reads the start of a FAR archive, and returns its magic number. */
  public static int openArchive(Bytes file) {
    int magic = file.in.getInt();
    if (file.in.getInt() != 1) {
      throw file.error("this version of the FAR format is not supported");
    }
    return magic;
  }

  private List<Entry> scan() {
    if (file.startsWith(BinaryReader.MAGIC)) {
      addOpenFst("", new BinaryReader.Header(file, options, false), null);
    } else if (isArchive(file)) {
      scanArchive();
    } else if (!file.startsWith(HFST) && !file.startsWith(FomaReader.MARK)) {
      Transducer<Weight> machine = LttoolboxReader.read(file, options);
      entries.add(new Entry("", () -> machine));
    } else {
      kind = file.startsWith(HFST) ? Kind.HFST : Kind.FOMA;
      while (file.startsWith(kind == Kind.HFST ? HFST : FomaReader.MARK)) {
        if (kind == Kind.HFST) {
          scanHfst();
        } else {
          entries.add(FomaReader.read(file, options));
        }
      }
    }
    if (file.in.hasRemaining()) {
      throw file.error("the file is damaged: bytes follow the last state");
    }
    return entries;
  }

  private void addOpenFst(
      String key, BinaryReader.Header header, BinaryReader.@Nullable Header first) {
    int body = file.in.position();
    header.skipBody();
    entries.add(new Entry(key, () -> BinaryReader.read(file, body, header, first, options)));
  }

  /** A table ends with n, the n offsets of its keys, and n again. A list ends with an empty key. */
  private void scanArchive() {
    kind = Kind.ARCHIVE;
    boolean isTable = openArchive(file) == FAR_TABLE;
    long[] offsets = isTable ? offsets() : new long[0];
    BinaryReader.Header first = null;
    for (int i = 0; !isTable || i < offsets.length; i++) {
      if (isTable) {
        file.in.position((int) offsets[i]);
      }
      String key = file.string();
      if (!isTable && key.isEmpty()) {
        return;
      }
      try {
        BinaryReader.Header header = new BinaryReader.Header(file, options, false);
        addOpenFst(key, header, first);
        first = first == null ? header : first;
      } catch (InputException fault) {
        if (!isTable) {
          throw fault;
        }
        entries.add(
            new Entry(
                key,
                () -> {
                  throw fault;
                }));
      }
    }
    file.in.position(file.in.limit());
  }

  private long[] offsets() {
    int last = file.in.limit() - Long.BYTES;
    long count = file.in.getLong(last);
    long index = last - Long.BYTES * (count + 1);
    if (count < 0
        || count > last
        || index < file.in.position()
        || file.in.getLong((int) index) != count) {
      throw file.error("the archive is damaged or cut short: it does not end with its index");
    }
    long[] offsets = new long[(int) count];
    Arrays.setAll(offsets, i -> file.in.getLong((int) index + Long.BYTES * (i + 1)));
    if (Arrays.stream(offsets).anyMatch(offset -> offset < file.in.position() || offset >= index)) {
      throw file.error("the archive is damaged: its index points outside it");
    }
    return offsets;
  }

  private void scanHfst() {
    file.text(HFST.length());
    int length = Short.toUnsignedInt(file.in.getShort());
    file.in.get();
    String[] pairs = file.text(length).split("\0", -1);
    Map<String, String> properties = new HashMap<>();
    for (int i = 0; i + 1 < pairs.length; i += 2) {
      properties.put(pairs[i], pairs[i + 1]);
    }
    String type = properties.getOrDefault("type", "");
    String name = properties.getOrDefault("name", "");
    switch (type) {
      case "TROPICAL_OPENFST", "LOG_OPENFST" ->
          addOpenFst(name, new BinaryReader.Header(file, options, true), null);
      case "FOMA" -> entries.add(new Entry(name, FomaReader.read(file, options).machine));
      case "HFST_OL", "HFST_OLW" ->
          entries.add(new Entry(name, new OptimizedLookupReader(file, options)::read));
      case "" -> throw file.error("the HFST file is damaged: its header names no type");
      default ->
          throw new InputException(
              file.name,
              0,
              "this is an HFST binary of the type "
                  + Words.quote(type)
                  + "; export it with: hfst-fst2txt "
                  + file.name
                  + " > "
                  + file.name
                  + ".att");
    }
  }

  /** Returns the keys of an archive, or the names of several machines. */
  public List<String> keys() {
    return kind == Kind.ARCHIVE || entries.size() > 1
        ? entries.stream().map(Entry::key).toList()
        : List.of();
  }

  /** Returns the machine that the options pick. */
  public Transducer<Weight> transducer() {
    String key = keys().isEmpty() ? null : options.key;
    List<Entry> picked =
        entries.stream().filter(entry -> key == null || entry.key.equals(key)).toList();
    if (picked.size() == 1) {
      return picked.get(0).machine.get();
    }
    if (picked.isEmpty()) {
      throw refusal(
          key == null
              ? "the archive is empty"
              : "there is no key " + Words.quote(key) + ", only " + listed());
    }
    if (options.union || kind == Kind.HFST) {
      return Union.of(Semirings.REAL, picked.stream().map(entry -> entry.machine.get()).toList());
    }
    throw new InputException(
        file.name,
        0,
        key != null
            ? Message.of(
                    picked.size() + " machines have the key " + Words.quote(key) + "; ",
                    Setting.UNION)
                .and(" takes them all")
            : Message.of(
                    "it holds "
                        + picked.size()
                        + (kind == Kind.FOMA ? " nets: " : " machines: ")
                        + listed()
                        + "; pick one with ",
                    Setting.KEY)
                .and(", or take them all with ", Setting.UNION));
  }

  private InputException refusal(String cause) {
    return new InputException(file.name, 0, cause);
  }

  private String listed() {
    return keys().stream().limit(KEYS_SHOWN).map(Words::quote).collect(Collectors.joining(", "))
        + (entries.size() > KEYS_SHOWN ? " and others" : "");
  }
}
