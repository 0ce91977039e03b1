package org.tangentia.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnippetTest {
  @Test
  void theManualsJavaCompiles(@TempDir Path folder) throws IOException {
    Matcher snippet =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(
                Files.readString(Path.of(System.getProperty("tangentia.root"), "docs/spark.md")));
    assertThat(snippet.find()).isTrue();
    String imports =
        Stream.of(
                "java.util",
                "org.apache.spark.sql",
                "org.ejml.data",
                "org.tangentia",
                "org.tangentia.linalg",
                "org.tangentia.run",
                "org.tangentia.spark",
                "org.tangentia.spi")
            .map(name -> "import " + name + ".*;\n")
            .collect(Collectors.joining());
    Path source =
        Files.writeString(
            folder.resolve("Snippet.java"),
            imports
                + "class Snippet { void run(SparkSession spark) {\n"
                + snippet.group(1)
                + "} }");

    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-encoding", "UTF-8", source.toString()))
        .isZero();
  }
}
