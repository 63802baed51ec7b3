package dev.terrace.runner;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.terrace.protocol.Backend;
import dev.terrace.runner.json.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes a backend's settings to a file, so that its credentials are in no argument. */
final class BackendFile {
  /** A saved plan carries this path to another pod, so it is relative to the root. */
  static final String KUBECONFIG = "../kubeconfig";

  static final String CONTEXT = "terrace";

  private static final List<String> OWN_CLUSTER =
      List.of("host", "config_path", "config_paths", "in_cluster_config");

  private BackendFile() {}

  static void write(Path dir, Backend backend, Session session) throws IOException, Halt {
    ObjectNode config = Trees.object().setAll(backend.config());
    if (backend.type().equals("kubernetes") && OWN_CLUSTER.stream().noneMatch(config::has)) {
      // Not through KUBE_CONFIG_PATH, which the kubernetes and helm providers would read as well.
      config.put("config_path", KUBECONFIG).put("config_context", CONTEXT);
      config.putIfAbsent("namespace", config.textNode(session.input().namespace()));
      Files.writeString(
          dir.resolve(KUBECONFIG), kubeconfig(session.server(), session.options().account()));
    }
    if (backend.type().equals("local")
        && !backend.workspace().equals("default")
        && config.has("path")) {
      // Terraform ignores the path for other workspaces, and would keep them inside the pod.
      config.putIfAbsent("workspace_dir", config.textNode(config.path("path").asText() + ".d"));
    }
    var file = Trees.object();
    var terraform = file.putObject("terraform");
    (backend.type().equals("cloud") ? terraform : terraform.putObject("backend"))
        .set(backend.type(), config);
    var text = Trees.indented(file);
    if (session.engine().get().evaluatesBackend()) {
      text = text.replace("${", "$${").replace("%{", "%%{");
    }
    Files.writeString(dir.resolve("terrace_backend_override.tf.json"), text);
  }

  private static String kubeconfig(String server, Path account) {
    var config = Trees.object().put("apiVersion", "v1").put("kind", "Config");
    config.put("current-context", CONTEXT);
    entry(config, "cluster")
        .put("server", server)
        .put("certificate-authority", account.resolve("ca.crt").toString());
    entry(config, "user").put("tokenFile", account.resolve("token").toString());
    entry(config, "context").put("cluster", CONTEXT).put("user", CONTEXT);
    return Trees.text(config);
  }

  private static ObjectNode entry(ObjectNode config, String kind) {
    return config.putArray(kind + "s").addObject().put("name", CONTEXT).putObject(kind);
  }
}
