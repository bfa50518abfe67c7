package dev.weft.tasks.commands;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.Callable;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.ContextFactory;
import org.mozilla.javascript.LambdaFunction;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;

/**
 * Rhino, with only ECMAScript's own objects, and with limits on time and memory. The interpreter
 * checks those as it goes. A built-in function cannot be stopped, so it takes no large string or
 * array.
 */
final class Sandbox extends ContextFactory {
  static final Sandbox INSTANCE = new Sandbox();

  /**
   * The most characters in a string, and items in an array, that a built-in function takes or a
   * value has.
   */
  static final int LONGEST = 20_000;

  /**
   * What the scripts of one derivation may use. The time is their thread's own, so a busy machine
   * fails none.
   */
  private static final long MOST_NANOS = 500_000_000;

  private static final long MOST_BYTES = 64 << 20;
  private static final int MOST_CALLS_WITHIN_CALLS = 200;
  private static final int STEPS_BETWEEN_CHECKS = 200;

  /** There is no eval, so that heard words cannot become code. */
  private static final Set<String> GLOBALS =
      Set.of(
          "Object Function Array String Number Boolean Date Math JSON RegExp Map Set Symbol Error RangeError ReferenceError SyntaxError TypeError URIError InternalError NaN Infinity undefined isNaN isFinite parseInt parseFloat encodeURI decodeURI encodeURIComponent decodeURIComponent"
              .split(" "));

  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();

  /** Ends a script. It is an error, so that the script cannot catch it. */
  static final class Stopped extends Error {
    private static final long serialVersionUID = 1;

    Stopped(String cause) {
      super(cause, null, false, false);
    }
  }

  private record Start(long nanos, long bytes) {}

  private Sandbox() {}

  @Override
  protected Context makeContext() {
    Context context = super.makeContext();
    context.setLanguageVersion(Context.VERSION_ES6);
    context.setInterpretedMode(true);
    context.setClassShutter(name -> false);
    context.setMaximumInterpreterStackDepth(MOST_CALLS_WITHIN_CALLS);
    context.setInstructionObserverThreshold(STEPS_BETWEEN_CHECKS);
    return context;
  }

  @Override
  protected boolean hasFeature(Context context, int feature) {
    return feature != Context.FEATURE_E4X && super.hasFeature(context, feature);
  }

  /** Counts a context's time and memory from now. */
  static void start(Context context) {
    context.putThreadLocal(
        Start.class,
        new Start(THREADS.getCurrentThreadCpuTime(), THREADS.getCurrentThreadAllocatedBytes()));
  }

  @Override
  protected void observeInstructionCount(Context context, int count) {
    if (context.getThreadLocal(Start.class) instanceof Start start) {
      if (THREADS.getCurrentThreadCpuTime() - start.nanos > MOST_NANOS) {
        throw new Stopped("it runs for more than half a second");
      }
      if (THREADS.getCurrentThreadAllocatedBytes() - start.bytes > MOST_BYTES) {
        throw new Stopped("it loops or grows without end");
      }
    }
  }

  /** Returns a new set of the standard objects. */
  static ScriptableObject standardObjects(Context context) {
    ScriptableObject scope = context.initSafeStandardObjects();
    Arrays.stream(scope.getAllIds())
        .map(String::valueOf)
        .filter(name -> !GLOBALS.contains(name))
        .forEach(scope::delete);
    ScriptableObject functions = (ScriptableObject) ScriptableObject.getFunctionPrototype(scope);
    ScriptableObject arrays = (ScriptableObject) ScriptableObject.getArrayPrototype(scope);
    Stream.of("flat", "flatMap").forEach(arrays::delete);
    Stream.of(
            arrays,
            functions,
            ScriptableObject.getClassPrototype(scope, "String"),
            scope.get("Array"),
            scope.get("String"),
            scope.get("JSON"))
        .forEach(holder -> guard((ScriptableObject) holder, scope));
    functions.delete("constructor");
    scope.delete("Function");
    return scope;
  }

  private static void guard(ScriptableObject holder, ScriptableObject scope) {
    for (Object id : holder.getAllIds()) {
      if (id instanceof String name
          && !Set.of("constructor", "prototype", "arguments", "caller").contains(name)
          && holder.get(name) instanceof Callable own) {
        holder.put(
            name,
            holder,
            new LambdaFunction(
                scope,
                name,
                0,
                (context, caller, self, arguments) -> {
                  INSTANCE.observeInstructionCount(context, 0);
                  requireSmall(name, self, arguments);
                  return own.call(context, caller, self, arguments);
                }));
      }
    }
  }

  private static void requireSmall(
      String function, @Nullable Scriptable self, Object... arguments) {
    double longest =
        Math.max(
            length(self), Arrays.stream(arguments).mapToDouble(Sandbox::length).max().orElse(0));
    if (arguments.length > 0) {
      switch (function) {
        case "repeat" -> longest = Math.max(longest, length(self) * Context.toNumber(arguments[0]));
        case "padStart", "padEnd" -> longest = Math.max(longest, Context.toNumber(arguments[0]));
        case "stringify" -> ScriptValues.exported(arguments[0]);
        default -> {}
      }
    }
    if (longest > LONGEST) {
      throw new Stopped("it grows a string or an array beyond the limit of " + LONGEST);
    }
  }

  private static double length(@Nullable Object value) {
    if (value instanceof Scriptable object && ScriptableObject.hasProperty(object, "length")) {
      double length = Context.toNumber(ScriptableObject.getProperty(object, "length"));
      return Double.isNaN(length) ? 0 : length;
    }
    return value instanceof CharSequence text ? text.length() : 0;
  }
}
