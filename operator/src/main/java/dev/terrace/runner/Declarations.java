package dev.terrace.runner;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.terrace.runner.json.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names that a module's files declare, found without parsing HCL. It may find too many, in a
 * comment or a heredoc.
 *
 * @param addresses of its resources, data sources and module calls
 */
record Declarations(Set<String> addresses, Set<String> outputs) {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?m)^[ \\t]*(resource|data|module|output)[ \\t]+\"?([\\w-]+)\"?(?:[ \\t]+\"?([\\w-]+)\"?)?[ \\t]*\\{");

  static Declarations in(Path dir) throws IOException {
    var found = new Declarations(new TreeSet<>(), new TreeSet<>());
    try (var files = Files.newDirectoryStream(dir, "*.{tf,tofu,tf.json,tofu.json}")) {
      for (var file : files) {
        var text = new String(Files.readAllBytes(file), UTF_8);
        if (file.toString().endsWith(".json")) {
          found.addJson(Trees.parse(text), List.of());
        } else {
          BLOCK.matcher(text).results().forEach(m -> found.add(m.group(1), m.group(2), m.group(3)));
        }
      }
    }
    return found;
  }

  private void addJson(JsonNode node, List<String> labels) {
    boolean twoLabels = !labels.isEmpty() && Set.of("resource", "data").contains(labels.get(0));
    if (labels.size() == (twoLabels ? 3 : 2)) {
      add(labels.get(0), labels.get(1), twoLabels ? labels.get(2) : null);
    } else if (node.isArray()) {
      node.forEach(item -> addJson(item, labels));
    } else {
      for (var entry : node.properties()) {
        if (!entry.getKey().equals("//")) {
          addJson(
              entry.getValue(), Stream.concat(labels.stream(), Stream.of(entry.getKey())).toList());
        }
      }
    }
  }

  private void add(String block, String first, @Nullable String second) {
    if (block.equals("output")) {
      outputs.add(first);
    } else if (block.equals("module")) {
      addresses.add("module." + first);
    } else if (second != null) {
      addresses.add((block.equals("data") ? "data." : "") + first + "." + second);
    }
  }
}
