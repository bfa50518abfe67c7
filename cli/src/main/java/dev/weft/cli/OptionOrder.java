package dev.weft.cli;

import java.util.Comparator;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Help that lists a command's own options first, and then those that it shares, each as declared.
 */
final class OptionOrder extends CommandLine.Help {
  private static final List<Class<?>> SHARED =
      List.of(
          AnalysisAction.class,
          WriteFlags.class,
          ObservationFlags.class,
          HearingFlags.class,
          RowAction.class,
          ObservingAction.class,
          CascadeAction.class,
          ReadFlags.Encodings.class,
          ReadFlags.class,
          Action.class);

  OptionOrder(CommandSpec command, ColorScheme colours) {
    super(command, colours);
  }

  @Override
  public Comparator<OptionSpec> createDefaultOptionSort() {
    return Comparator.comparingInt(
        option ->
            option.userObject() instanceof java.lang.reflect.Field field
                ? SHARED.indexOf(field.getDeclaringClass())
                : -1);
  }
}
