<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.tangentia</groupId>
  <artifactId>tangentia-bom</artifactId>
  <version>1.0.0</version>
  <packaging>pom</packaging>
  <description>The versions of Tangentia's artifacts, for import.</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-manifolds</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-linesearch</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-directions</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-problems</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-formats</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-openblas</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-solvers</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tangentia</groupId>
        <artifactId>tangentia-formula</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <!-- Here, so that mvn spotless:apply resolves in every module of the build. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
