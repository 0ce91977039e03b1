package org.tangentia.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code new-plugin} refuses. {@link PluginProjectsIT} builds what it writes. */
class NewPluginTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "manifld, torus, Did you mean 'manifold'?",
    "manifold, My Torus, lower-case words",
    "manifold, sphere, Choose another name",
    "retraction, qr, Choose another name"
  })
  void aBadKindOrNameWritesNothing(String kind, String name, String message) {
    Cli cli = Cli.run("new-plugin", kind, name, folder);
    assertThat(cli.err()).contains(message);
    assertThat(cli.status()).isEqualTo(2);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void nothingIsOverwritten() throws IOException {
    Path own = Files.writeString(folder.resolve("pom.xml"), "mine");
    assertThat(Cli.run("new-plugin", "manifold", "torus", folder).status()).isEqualTo(2);
    assertThat(own).hasContent("mine");
  }
}
