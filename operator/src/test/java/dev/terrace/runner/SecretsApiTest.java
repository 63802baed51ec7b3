package dev.terrace.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.terrace.runner.json.Trees;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The way to the API server: by curl where that works, and else by the JDK. */
class SecretsApiTest {
  @TempDir Path dir;
  private FakeApiServer server;

  @BeforeEach
  void start() throws Exception {
    server = new FakeApiServer(dir.resolve("account"));
    Files.createDirectories(dir.resolve("bin"));
    Files.createDirectories(dir.resolve("work"));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void curlCarriesEveryRequestAndNoSecretIsInItsArguments() throws Exception {
    var real = CurlTransport.find(System.getenv("PATH"), dir, dir).curl();
    curl(real + " \"$@\"; echo \"exit $? $*\" >>'" + dir.resolve("calls") + "'");

    storeAndRead(api());

    assertThat(Files.readAllLines(dir.resolve("calls")))
        .hasSize(4)
        .allSatisfy(call -> assertThat(call).startsWith("exit 0").doesNotContain("Bearer", "世"));
    assertThat(dir.resolve("work")).isEmptyDirectory();
  }

  @Test
  void anImageNeedsNoCurl() throws Exception {
    storeAndRead(api());
  }

  @ParameterizedTest
  @ValueSource(strings = {"exit 2", "exit 0", "echo something else"})
  void aCurlThatDoesNotWorkIsGivenUp(String script) throws Exception {
    curl(script);
    storeAndRead(api());
  }

  @Test
  void aFolderThatTakesNoFileLosesNoWrite() throws Exception {
    Files.delete(dir.resolve("work"));
    storeAndRead(api(System.getenv("PATH")));
  }

  @Test
  void neitherWayTrustsAnotherAuthority() throws Exception {
    FakeApiServer.trust(dir.resolve("account"), FakeApiServer.keys());
    var api = api(System.getenv("PATH"));

    assertThatThrownBy(() -> api.send("POST", "test", "", secret()))
        .hasMessageContaining("cannot reach the API server");
    assertThat(server.writes).isEmpty();
  }

  private void storeAndRead(SecretsApi api) throws Exception {
    assertThat(api.send("GET", "test", "/one", null).status()).isEqualTo(404);
    assertThat(api.send("POST", "test", "", secret()).ok()).isTrue();
    assertThat(api.send("POST", "test", "", secret()).status()).isEqualTo(409);
    assertThat(api.send("GET", "test", "/one", null).body().path("text"))
        .isEqualTo(secret().path("text"));
  }

  private static JsonNode secret() {
    var secret = Trees.object().put("text", "@世\n".repeat(200_000));
    secret.putObject("metadata").put("name", "one");
    return secret;
  }

  private void curl(String script) throws Exception {
    var file = Files.writeString(dir.resolve("bin/curl"), "#!/bin/sh\n" + script + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private SecretsApi api() throws Exception {
    return api(dir.resolve("bin").toString());
  }

  private SecretsApi api(String path) throws Exception {
    return new SecretsApi(
        Map.of(
            "PATH",
            path,
            "KUBERNETES_SERVICE_HOST",
            "127.0.0.1",
            "KUBERNETES_SERVICE_PORT",
            String.valueOf(server.port())),
        new Options(dir, dir.resolve("work"), dir.resolve("account"), "terraform", null));
  }
}
