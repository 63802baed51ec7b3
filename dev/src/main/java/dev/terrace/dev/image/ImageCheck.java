package dev.terrace.dev.image;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.terrace.dev.cluster.Cluster;
import dev.terrace.dev.cluster.TerraceImage;
import dev.terrace.dev.process.Folders;
import dev.terrace.dev.process.Ports;
import dev.terrace.e2e.Sandbox;
import dev.terrace.e2e.Shapes;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.Probe;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/** Rolls out a Site with the chart's operator pod and its Job both inside a built image. */
public final class ImageCheck {
  /** Fails unless it runs in the image, as the Job's pod is meant to. */
  private static final String MODULE =
      """
      resource "terraform_data" "look" {
        provisioner "local-exec" {
          command = <<-SH
            set -eux
            test "$(id -u):$(id -un)" = 65532:terrace
            grep -q '^[^ ]* / [^ ]* ro[, ]' /proc/mounts
            case $PWD in /terrace/work/*) ;; *) exit 1 ;; esac
            test -r /var/run/secrets/kubernetes.io/serviceaccount/token
            test -s /etc/ssl/certs/ca-certificates.crt
            curl --version
            git --version
            hg --version
            ssh -G localhost
            test -s /opt/terrace/lib/terrace.jsa
            TERRACE_JAVA_OPTS=-Xshare:on /opt/terrace/bin/terrace --version
          SH
        }
      }
      """;

  private ImageCheck() {}

  /** Takes the image's root folder, and the file that {@code buildah inspect} wrote. */
  public static void main(String[] arguments) throws IOException {
    var config = new ObjectMapper().readTree(Path.of(arguments[1]).toFile()).at("/OCIv1/config");
    Path folder = Folders.temporary("terrace-image-");
    try (var cluster = Cluster.withChart(folder);
        var t = new Sandbox(cluster, "shop", true, List.of())) {
      cluster.node().addImage(TerraceImage.NAME, new BuiltImage(Path.of(arguments[0]), config));
      try {
        startOperator(t);
        t.apply(Shapes.component("look", MODULE));
        t.apply(
            """
            apiVersion: terrace.dev/v1alpha1
            kind: Site
            metadata: {name: shop}
            spec: {components: [{name: look}], retry: {attempts: 1}}
            """);
        t.awaitReady("shop");
        if (!t.state("shop").resources().containsKey("module.look.terraform_data.look")) {
          throw new AssertionError("the Site is Ready, but its state lacks the resource");
        }
      } catch (AssertionError e) {
        throw new AssertionError(t.dump() + "\n" + t.node().log(Cluster.SYSTEM, "operator"), e);
      }
    } finally {
      Folders.delete(folder);
    }
    System.out.println("The operator and a Job ran inside the image, and the Site is Ready.");
  }

  /** Runs one pod of the chart's Deployment, on loopback, and waits for its probes to answer. */
  private static void startOperator(Sandbox t) {
    var deployments = t.client().apps().deployments().inNamespace(Cluster.SYSTEM);
    var spec = deployments.withName("terrace").require().getSpec().getTemplate().getSpec();
    var container = spec.getContainers().get(0);
    String address = "127.0.0.1:" + Ports.free();
    container.getArgs().add("--listen=" + address);
    // A kubelet names the host after the pod, which is how replicas tell each other apart.
    container.getEnv().add(new EnvVar("HOSTNAME", "operator", null));
    spec.setRestartPolicy("Never");
    var pod = new PodBuilder().withNewMetadata().withName("operator").endMetadata().withSpec(spec);
    t.client().pods().inNamespace(Cluster.SYSTEM).resource(pod.build()).create();

    for (Probe probe : List.of(container.getLivenessProbe(), container.getReadinessProbe())) {
      URI url = URI.create("http://" + address + probe.getHttpGet().getPath());
      t.await(url.toString(), () -> answers(url));
    }
  }

  private static boolean answers(URI url) {
    try {
      url.toURL().openStream().close();
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
