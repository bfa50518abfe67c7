package dev.weft.tasks.commands;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.Callable;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.NativeArray;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;
import org.mozilla.javascript.Undefined;

/** Converts values between ECMAScript and Java, as JSON would. */
final class ScriptValues {
  private static final int DEEPEST = 100;
  private static final int MOST_PARTS = 100_000;

  private int parts;

  private ScriptValues() {}

  /**
   * Returns a copy of a list's value that a script can read. One of a script's own stays as it is.
   */
  static @Nullable Object imported(@Nullable Object value, Context context, Scriptable scope) {
    if (value == null
        || value instanceof Scriptable
        || value instanceof CharSequence
        || value instanceof Boolean
        || Undefined.isUndefined(value)) {
      return value;
    }
    if (value instanceof Map<?, ?> fields) {
      Scriptable object = context.newObject(scope);
      fields.forEach(
          (name, field) ->
              org.mozilla.javascript.ScriptRuntime.setObjectElem(
                  object, String.valueOf(name), imported(field, context, scope), context));
      return object;
    }
    if (value instanceof List<?> items) {
      return context.newArray(
          scope, items.stream().map(item -> imported(item, context, scope)).toArray());
    }
    return value instanceof Number number ? (Object) number.doubleValue() : value.toString();
  }

  /**
   * Returns a value as {@link Interpretation#value} has it. What JSON lacks is null, or in an
   * object left out.
   */
  static @Nullable Object exported(@Nullable Object value) {
    return new ScriptValues().exported(value, 0);
  }

  private @Nullable Object exported(@Nullable Object value, int depth) {
    parts += 1 + (value instanceof CharSequence text ? text.length() / DEEPEST : 0);
    if (depth > DEEPEST || parts > MOST_PARTS) {
      throw new Sandbox.Stopped("its value holds itself, or is too large");
    }
    if (isNothing(value)) {
      return null;
    }
    if (value instanceof Scriptable object) {
      return exported(object, depth);
    }
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? Values.number(number.doubleValue()) : null;
    }
    return value instanceof CharSequence ? value.toString() : value;
  }

  private @Nullable Object exported(Scriptable object, int depth) {
    if (Set.of("String", "Number", "Boolean").contains(object.getClassName())) {
      return exported(object.getDefaultValue(null), depth + 1);
    }
    if (ScriptableObject.getProperty(object, "toJSON") instanceof Callable) {
      return exported(ScriptableObject.callMethod(object, "toJSON", new Object[0]), depth + 1);
    }
    if (object instanceof NativeArray array) {
      List<@Nullable Object> items = new ArrayList<>();
      for (int i = 0; i < array.getLength(); i++) {
        items.add(exported(array.get(i, array), depth + 1));
      }
      return Collections.unmodifiableList(items);
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (Object id : object.getIds()) {
      Object field =
          id instanceof Integer index
              ? object.get(index, object)
              : object.get(id.toString(), object);
      if (field == null || !isNothing(field)) {
        fields.put(id.toString(), exported(field, depth + 1));
      }
    }
    return Collections.unmodifiableMap(fields);
  }

  private static boolean isNothing(@Nullable Object value) {
    return value == null
        || Undefined.isUndefined(value)
        || Scriptable.NOT_FOUND.equals(value)
        || value instanceof Callable
        || value instanceof org.mozilla.javascript.Symbol;
  }
}
