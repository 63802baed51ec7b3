package dev.terrace.runner.json;

import static dev.terrace.runner.json.Trees.NODES;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.terrace.protocol.Stored;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Maps the records of {@code protocol} to JSON and back, as the operator's mapper does. A record
 * under a sealed interface is told by its name: {@code "task": "applySaved"}.
 */
public final class Binding implements Stored.Codec {
  /** The one instance. */
  public static final Binding CODEC = new Binding();

  private Binding() {}

  @Override
  public byte[] encode(Object value) {
    return Trees.text(tree(value)).getBytes(UTF_8);
  }

  @Override
  public <T> @Nullable T decode(byte[] json, Class<T> type) throws IOException {
    try {
      return type.cast(value(Trees.parse(json), type));
    } catch (ReflectiveOperationException e) {
      throw new IOException("not a " + type.getSimpleName(), e);
    }
  }

  /** Returns a value as a tree, with map keys in order and without a record's nulls. */
  public static JsonNode tree(@Nullable Object value) {
    if (value == null) {
      return NODES.nullNode();
    } else if (value instanceof JsonNode node) {
      return node;
    } else if (value instanceof String text) {
      return NODES.textNode(text);
    } else if (value instanceof Boolean flag) {
      return NODES.booleanNode(flag);
    } else if (value instanceof Integer || value instanceof Long) {
      return NODES.numberNode(((Number) value).longValue());
    } else if (value instanceof Enum<?> constant) {
      return NODES.textNode(constant.name());
    } else if (value instanceof Collection<?> items) {
      var array = NODES.arrayNode();
      items.forEach(item -> array.add(tree(item)));
      return array;
    } else if (value instanceof Map<?, ?> map) {
      var object = NODES.objectNode();
      new TreeMap<Object, Object>(map).forEach((key, item) -> object.set((String) key, tree(item)));
      return object;
    }
    return fields((Record) value);
  }

  private static JsonNode fields(Record record) {
    var object = NODES.objectNode();
    for (var family : record.getClass().getInterfaces()) {
      object.put(name(family), name(record.getClass()));
    }
    for (var component : record.getClass().getRecordComponents()) {
      try {
        var field = component.getAccessor().invoke(record);
        if (field != null) {
          object.set(component.getName(), tree(field));
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException("cannot read " + component, e);
      }
    }
    return object;
  }

  private static @Nullable Object value(JsonNode node, Type type)
      throws IOException, ReflectiveOperationException {
    if (type instanceof ParameterizedType generic) {
      return collection(node, generic);
    }
    var raw = (Class<?>) type;
    if (raw == JsonNode.class) {
      return node.isMissingNode() ? null : node;
    } else if (isAbsent(node) && !raw.isPrimitive()) {
      return null;
    } else if (raw == String.class) {
      return require(node, node.isTextual(), type).asText();
    } else if (raw == boolean.class || raw == Boolean.class) {
      return require(node, node.isBoolean(), type).asBoolean();
    } else if (raw == int.class || raw == Integer.class) {
      return require(node, node.isInt(), type).asInt();
    } else if (raw == long.class) {
      return require(node, node.isInt() || node.isLong(), type).asLong();
    } else if (raw.isEnum()) {
      return raw.getField(node.asText()).get(null);
    }
    return record(require(node, node.isObject(), type), raw.isRecord() ? raw : member(node, raw));
  }

  private static Object collection(JsonNode node, ParameterizedType type)
      throws IOException, ReflectiveOperationException {
    var arguments = type.getActualTypeArguments();
    if (type.getRawType() == Map.class) {
      var map = new LinkedHashMap<String, @Nullable Object>();
      for (var entry : require(node, node.isObject(), type).properties()) {
        map.put(entry.getKey(), value(entry.getValue(), arguments[1]));
      }
      return map;
    }
    List<@Nullable Object> items = new ArrayList<>();
    for (var item : require(node, node.isArray(), type)) {
      items.add(value(item, arguments[0]));
    }
    return type.getRawType() == Set.class ? new LinkedHashSet<>(items) : items;
  }

  private static Object record(JsonNode node, Class<?> type)
      throws IOException, ReflectiveOperationException {
    var components = type.getRecordComponents();
    var types = new Class<?>[components.length];
    @Nullable Object[] values = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      types[i] = components[i].getType();
      values[i] = value(node.path(components[i].getName()), components[i].getGenericType());
    }
    return type.getDeclaredConstructor(types).newInstance(values);
  }

  private static Class<?> member(JsonNode node, Class<?> family) throws IOException {
    for (var member : family.getPermittedSubclasses()) {
      if (name(member).equals(node.path(name(family)).asText())) {
        return member;
      }
    }
    throw new IOException("an unknown kind of " + name(family));
  }

  private static JsonNode require(JsonNode node, boolean fits, Type type) throws IOException {
    if (!fits && !isAbsent(node)) {
      throw new IOException("expected " + type.getTypeName());
    }
    return node;
  }

  private static boolean isAbsent(JsonNode node) {
    return node.isMissingNode() || node.isNull();
  }

  private static String name(Class<?> type) {
    var name = type.getSimpleName();
    return Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }
}
