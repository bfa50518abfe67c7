package dev.weft.cli;

import dev.weft.io.ReadOptions;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The option that names the encodings of files. */
final class EncodingFlags {
  @Spec(Spec.Target.MIXEE)
  CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--encoding",
      paramLabel = "[FILE=]NAME",
      order = 58,
      description =
          "The encoding of all text that does not state its own, or of one file, such as windows-1252. Repeatable. Default: UTF-8.")
  List<String> encodings = new ArrayList<>();

  /** Returns some options with these encodings, given what messages call each file. */
  ReadOptions applied(ReadOptions plain, UnaryOperator<String> shown) {
    ReadOptions options = plain;
    for (String encoding : encodings) {
      int equals = encoding.lastIndexOf('=');
      Charset charset = charset(encoding.substring(equals + 1));
      options =
          equals < 0
              ? options.withEncoding(charset)
              : options.withEncoding(shown.apply(encoding.substring(0, equals)), charset);
    }
    return options;
  }

  private Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new ParameterException(
          spec.commandLine(),
          "the encoding '"
              + name
              + "' is unknown; common ones are windows-1252, windows-1251, Shift_JIS and UTF-16LE");
    }
  }
}
